//! `ext.mustache`: templates, filled from the variables in scope.
//!
//! Scripts pass no data. The transpiler passes a map of those variables as the parameter `view`.

mod scope;
mod templates;

use std::rc::Rc;

use ramhorns::Template;

use self::scope::Scope;
use super::folder::Area;
use crate::errors::{expected, failure};
use crate::{Global, Native, Operand, Result, Str, Value, trace};

/// The template that `init` chose last.
static CHOSEN: Global<Value> = Global::new();

struct Handle(Rc<Template<'static>>);

trace!(Handle);

/// Fills a template of the running app.
#[doc(alias("ext.mustache.render_template", "ext.mustache.renderTemplate"))]
pub fn render_template(path: &str, view: impl Operand) -> Result<Str> {
    Ok(fill(&*templates::load(Area::App, path)?, &view.operand()))
}

/// Fills a template that all apps share.
#[doc(alias = "ext.mustache.render_global_template")]
pub fn render_global_template(path: &str, view: impl Operand) -> Result<Str> {
    Ok(fill(&*templates::load(Area::Global, path)?, &view.operand()))
}

/// Chooses a template of the running app for [`render`], and gives a handle of it.
#[doc(alias = "ext.mustache.init")]
pub fn init(path: &str) -> Result<Value> {
    choose(Area::App, path)
}

/// The same for a template that all apps share.
#[doc(alias = "ext.mustache.init_global")]
pub fn init_global(path: &str) -> Result<Value> {
    choose(Area::Global, path)
}

fn choose(area: Area<'_>, path: &str) -> Result<Value> {
    CHOSEN.set(Native::new(Handle(templates::load(area, path)?)).into());
    Ok(CHOSEN.get())
}

/// Fills the template that was chosen last.
#[doc(alias = "ext.mustache.render")]
pub fn render(view: impl Operand) -> Result<Str> {
    match CHOSEN.get() {
        Value::Null => Err(failure("TemplateError", "no template has been chosen with `init`")),
        chosen => fill_either(&chosen, &view.operand()),
    }
}

/// Fills the template with this handle, or at this path.
#[doc(alias = "ext.mustache.render")]
pub fn render_with(template: impl Operand, view: impl Operand) -> Result<Str> {
    fill_either(&template.operand(), &view.operand())
}

fn fill_either(template: &Value, view: &Value) -> Result<Str> {
    match (template, template.as_native()) {
        (_, Some(Handle(template))) => Ok(fill(template, view)),
        (Value::Str(path), _) => render_template(path, view),
        _ => Err(expected("a template or its path", template)),
    }
}

fn fill(template: &Template<'_>, view: &Value) -> Str {
    template.render(&Scope::outermost(view)).into()
}
