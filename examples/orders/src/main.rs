//! Places an order by the rules in `scripts/rules.beize`.

mod rules {
    include!(concat!(env!("OUT_DIR"), "/rules.rs"));
}

use rules::Value;
use rules::host::Warehouse;

/// What an order costs in cents, and the items that are running out.
fn place(warehouse: &Value, lines: &[(&str, u32)]) -> rules::Result<(u32, Vec<String>)> {
    let line = |&(item, count): &(&str, u32)| {
        Value::object([("item", Value::from(item)), ("count", count.into())])
    };
    let receipt = rules::place(warehouse, Value::from_iter(lines.iter().map(line)))?.wait()?;
    Ok((receipt.get("cents")?.to()?, receipt.get("restock")?.to()?))
}

fn main() -> rules::Result {
    println!("One tea costs {} cents.", rules::quote("tea", 1)?.wait()?);
    let warehouse = Warehouse::with(&[("tea", 12), ("jam", 8)]).into();
    let (cents, restock) = place(&warehouse, &[("tea", 10), ("jam", 20)])?;
    println!("The order costs {cents} cents. Buy more {}.", restock.join(" and "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_drain_one_warehouse() -> rules::Result {
        let warehouse = Warehouse::with(&[("tea", 12), ("jam", 8)]).into();
        assert_eq!(place(&warehouse, &[("tea", 10), ("jam", 20)])?, (4050, vec!["tea".into()]));
        let (cents, restock) = place(&warehouse, &[("tea", 3), ("jam", 4)])?;
        assert_eq!((cents, restock.join(" ")), (1280, "jam tea".into()));
        Ok(())
    }

    #[test]
    fn the_hosts_error_comes_out_of_the_awaited_call() -> rules::Result {
        let refusal = rules::quote("mud", 1)?.wait().unwrap_err();
        assert_eq!(refusal.message(), "mud has no price");
        Ok(())
    }
}
