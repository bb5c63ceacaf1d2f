// Runs inside the page, acts as a reader would, and leaves a report in a <samp> element.
{
  const report = [];
  const check = (claim, holds) => report.push(`${holds ? "ok" : "FAILED"}: ${claim}`);
  const find = (selector) => [...document.querySelectorAll(selector)];
  const text = (selector) => find(selector).map((element) => element.textContent).join("\n");
  const scriptLine = (number) => find("#script-0 .line")[number - 1];
  const point = (element) => element.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  const press = (key) =>
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const visible = (selector) => find(selector).filter((element) => element.checkVisibility());
  const colour = (element, property) => getComputedStyle(element)[property];

  try {
    check("the script is shown as written", `${text("#script-0 .line")}\n` === SCRIPT);
    check("its text stays text", find("img, b").length === 0 && document.title.startsWith("<b>main"));
    check("nothing is fetched", find("[src], [href]").length === 0);
    const [left, right] = find(".pane").map((pane) => pane.getBoundingClientRect());
    check("the sides are side by side", left.right <= right.left && left.top === right.top);
    for (const side of ["script", "rust"]) {
      const keyword = find(`#${side} .keyword`).find((word) => word.textContent === "while");
      check(`${side} is highlighted`, colour(keyword, "color") !== colour(document.body, "color"));
    }

    point(scriptLine(6));
    check("pointing marks the Rust", text("#rust .pointed").trim() === "steps += 1;");
    point(find("#rust .line").find((line) => line.textContent.includes("while steps")));
    check("pointing marks the script", text("#script .pointed") === "while (steps < 3) {");
    point(scriptLine(6).querySelector("var"));
    check("a variable shows its type", visible("#tip").length === 1 && text("#tip") === "steps: i64");

    scriptLine(4).click();
    check("a click selects both sides", text("#rust .selected").includes("let mut steps"));
    press("ArrowDown");
    check("down goes to the next line", text("#rust .selected").includes("while steps"));
    check("the line's types are listed", text("#types") === "steps: i64");
    press("ArrowRight");
    check("right crosses to the Rust", text("#rust .cursor").includes("while steps"));
    press("ArrowLeft");
    press("]");
    press("ArrowDown");
    const shown = visible(".listing").map((listing) => listing.ariaLabel);
    check("the other side follows to the next file", shown.join() === "shapes.beize,src/shapes.rs");
    find("#script [role=tab]")[0].click();
    check("a tab shows its file", scriptLine(1).checkVisibility());
    press("Escape");
    check("escape clears the selection", find(".selected").length === 0);

    const before = colour(document.body, "backgroundColor");
    press("t");
    check("t switches the theme", colour(document.body, "backgroundColor") !== before);
    find("#theme")[0].click();
    check("the button switches it back", colour(document.body, "backgroundColor") === before);
    report.push("finished");
  } catch (error) {
    report.push(`FAILED: ${error.stack}`);
  }
  document.body.appendChild(document.createElement("samp")).textContent = report.join("\n");
}
