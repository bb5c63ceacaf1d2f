//! What the application offers its script.

use std::collections::BTreeMap;

use super::guest;

/// From this many of an item, there is a discount.
pub const BULK_COUNT: u32 = 10;

/// Cents for one of `item`. The script can catch the `Err`.
pub fn unit_price(item: &str) -> Result<u32, String> {
    match item {
        "tea" => Ok(450),
        "jam" => Ok(320),
        _ => Err(format!("{item} has no price")),
    }
}

/// The script holds one by a handle, and sees only its methods.
pub struct Warehouse {
    stock: BTreeMap<String, u32>,
}

impl Warehouse {
    /// Not `pub`, so only Rust can make one.
    pub(crate) fn with(stock: &[(&str, u32)]) -> Self {
        Self { stock: stock.iter().map(|&(item, count)| (item.to_owned(), count)).collect() }
    }

    /// Takes items out, if there are so many.
    pub fn take(&mut self, item: &str, count: u32) -> Result<(), String> {
        let left = self.stock.get_mut(item).filter(|left| **left >= count);
        *left.ok_or_else(|| format!("there is not enough {item}"))? -= count;
        Ok(())
    }

    /// The items that pass `test`, which is a function of the script's.
    pub fn items_where(
        &self,
        test: impl Fn(&str, u32) -> guest::Result<bool>,
    ) -> guest::Result<Vec<String>> {
        let mut items = Vec::new();
        for (item, &left) in &self.stock {
            if test(item, left)? {
                items.push(item.clone());
            }
        }
        Ok(items)
    }
}
