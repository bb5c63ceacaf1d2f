//! A Rust program that calls the scripts in `libraries`, which `Build` has translated beside it.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::thread;

use serde_json::json;

macro_rules! libraries {
    ($($name:ident)+) => {$(
        #[allow(dead_code)]
        mod $name {
            include!(concat!(stringify!($name), ".rs"));
        }
    )+};
}

libraries!(bakery broken cafe dairy grocer kiln mill);

#[global_allocator]
static ALLOCATOR: std::alloc::System = std::alloc::System;

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

#[track_caller]
fn fails<T>(result: cafe::Result<T>, message: &str) {
    assert_eq!(result.err().as_ref().map(cafe::Error::message), Some(message));
}

#[track_caller]
fn shows(value: impl ToString + Debug, text: &str) {
    assert_eq!(value.to_string(), text);
}

/// The signals that have a handler.
fn handled_signals() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find(|line| line.starts_with("SigCgt")).map(String::from)
}

const TOO_DEEP: &str = "recursion is too deep: the call stack overflowed";

fn beize() -> Outcome {
    print!("before: ");
    shows(cafe::serve()?, "1");
    shows(cafe::serve()?, "2");
    let small = thread::Builder::new().stack_size(1 << 17);
    let elsewhere = small.spawn(|| {
        Ok::<_, cafe::Error>((cafe::serve()?.to_string(), cafe::depth_of(200_000)?.to_string()))
    });
    assert_eq!(elsewhere?.join().unwrap()?, ("1".into(), "200000".into()));

    shows(cafe::bill("tea", 2)?, "900");
    fails(cafe::bill("mud", 1), "no such item: mud");
    fails(cafe::endless(0), TOO_DEEP);
    shows(cafe::serve()?, "3");

    let basket = cafe::Value::from(cafe::host::Basket::new());
    let loaded = cafe::load(&basket, ["tea", "jam"])?;
    assert_eq!(loaded.get("items")?.to::<Vec<String>>()?, ["tea", "jam"]);
    assert_eq!(basket.call_member("size", ())?.to::<u8>()?, 2);
    fails(loaded.to::<f64>(), "expected a number, found an object");

    shows(cafe::brew("tea")?.wait()?, "hot tea");
    shows(cafe::menu()?.call_member("line", (2,))?, "Menu 2");
    shows(cafe::cup()?.call(("tall",))?.call_member("describe", ())?, "tall cup");

    fails(broken::ready(), "no start");
    fails(broken::ready(), "no start");
    Ok(())
}

fn gentee() -> Outcome {
    assert_eq!(bakery::scale(i64::MAX, 2)?, -2);
    assert_eq!(bakery::oven()?, "OVEN");
    let counts = HashMap::from([("rye".to_owned(), 2)]);
    assert_eq!(bakery::label(&["rye"], counts)?, ["2 rye from the OVEN"]);
    assert_eq!(bakery::weigh(&bakery::bake(500)?)?, 500);
    let basket = bakery::Basket::new(bakery::host::Basket::new());
    assert_eq!(bakery::fill(&basket, &["bun", "roll"])?, 2);
    fails(bakery::endless(0), TOO_DEEP);
    fails(bakery::leave(), "the script called exit(3)");
    assert_eq!(bakery::run()?, "ran");
    assert_eq!((kiln::fire()?, kiln::heat()?), ("HOT".into(), "HOT".into()));
    Ok(())
}

fn ox() -> Outcome {
    shows(dairy::count((1, "two", [3]))?, "3");
    let jug = dairy::jug()?.call((5,))?;
    assert_eq!(jug.call_member("pour", (1.5,))?.to::<f64>()?, 3.5);
    let settings: BTreeMap<String, String> = dairy::settings()?.to()?;
    assert_eq!(settings["name"], "dairy");
    fails(dairy::spill("milk"), "RangeError: spilt milk");
    Ok(())
}

fn wallaby() -> Outcome {
    shows(grocer::greet("you")?, "hello you");
    fails(grocer::halt([1]), "the script stopped with [1]");
    let order = grocer::Value::from_serde(&json!({ "cents": 450, "notes": [null, 0.5] }))?;
    let discounted: serde_json::Value = grocer::discounted(order)?.to_serde()?;
    assert_eq!(discounted, json!({ "cents": 400, "notes": [null, 0.5] }));
    Ok(())
}

fn hiko() -> Outcome {
    assert_eq!(mill::divide(7, 2)?, 3);
    fails(mill::divide(7, 0), "division by zero in 7 / 0");
    assert_eq!(mill::later(4)?.wait()?.to::<i64>()?, 8);
    Ok(mill::main()?)
}

fn main() -> Outcome {
    // The C library takes a signal of its own with the first thread.
    thread::spawn(|| {}).join().unwrap();
    let signals = handled_signals();
    [beize, gentee, ox, wallaby, hiko].iter().try_for_each(|dialect| dialect())?;
    assert_eq!(handled_signals(), signals);
    println!("after");
    Ok(())
}
