//! The host of every script here. It has each kind of item that a script can use.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::guest::{self, Value};

pub const MOST_ITEMS: usize = 3;
pub const CURRENCY: &str = "cents";

type Cents = u32;

pub fn unit_price(item: &str) -> Result<Cents, String> {
    match item {
        "tea" => Ok(450),
        _ => Err(format!("no such item: {item}")),
    }
}

pub fn half(number: f64) -> f64 {
    number / 2.0
}

#[doc(alias = "yell")]
pub fn loud(text: String, ending: Option<&str>) -> String {
    text.to_uppercase() + ending.unwrap_or("!")
}

pub fn sum(numbers: &[i64]) -> i64 {
    numbers.iter().sum()
}

/// Prints with Rust's own macro, and leaves the line open.
pub fn note(parts: &[&dyn Display]) {
    parts.iter().for_each(|part| print!("<{part}>"));
}

pub fn kind(value: &Value) -> &'static str {
    match (value.to::<f64>(), value.to::<Vec<Value>>()) {
        (Ok(_), _) => "number",
        (_, Ok(_)) => "list",
        _ => "other",
    }
}

#[doc(alias = "measure")]
pub fn measure_text(text: &str) -> usize {
    text.len()
}

#[doc(alias = "measure")]
pub fn measure_square(side: f64) -> f64 {
    side * side
}

#[doc(alias = "measure")]
pub fn measure_rectangle(width: f64, height: f64) -> f64 {
    width * height
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ')
}

pub fn stock() -> BTreeMap<String, u8> {
    [("tea".to_owned(), 7)].into()
}

pub fn twice<F>(start: i64, mut step: F) -> Result<i64, Box<dyn std::error::Error>>
where
    F: FnMut(i64) -> guest::Result<i64>,
{
    let once = step(start)?;
    Ok(step(once)?)
}

type Listener = Box<dyn Fn(&str) -> guest::Result>;

pub struct Basket {
    items: Vec<String>,
    listener: Option<Listener>,
}

impl Basket {
    pub fn new() -> Self {
        Self { items: Vec::new(), listener: None }
    }

    pub fn on_put(&mut self, listener: Listener) {
        self.listener = Some(listener);
    }

    pub fn put(&mut self, item: &str) -> guest::Result {
        self.items.push(item.to_owned());
        self.listener.iter().try_for_each(|listener| listener(item))
    }

    pub fn size(&self) -> usize {
        self.items.len()
    }

    pub fn check_out(self) -> String {
        self.items.join("+")
    }
}

pub fn first_of(basket: &Basket) -> &str {
    basket.items.first().map_or("nothing", |item| item)
}

pub mod ledger {
    pub const VERSION: i32 = 2;

    pub fn balance(name: &str) -> usize {
        100 * name.len()
    }
}

/// No script can call this, and none is asked to.
#[allow(dead_code)]
pub(crate) fn hidden(_: std::fs::File) {}
