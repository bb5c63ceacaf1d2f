//! `ext.squel`: builds SQL for `ext.mysql`.
//!
//! A function that adds to a statement takes it as its first argument, or else adds to the one
//! that was started last. Names and conditions are SQL and are written as they are; values are
//! parameters.

mod statement;

use std::cell::RefCell;

use self::statement::{Kind, Statement};
use crate::errors::{failure, range_error};
use crate::{Global, List, Native, Operators, Result, Str, Value, trace};

static CURRENT: Global<Value> = Global::new();

/// It holds only scalars, so it cannot be part of a cycle.
struct Handle(RefCell<Statement>);

trace!(Handle);

/// The arguments after the statement.
struct Arguments(Vec<Value>);

impl Arguments {
    fn optional(&self, index: usize) -> Option<Str> {
        let given = self.0.get(index).filter(|value| !matches!(value, Value::Null | Value::Blank));
        given.map(Value::to_text).filter(|text| !text.is_empty())
    }

    fn first(&self) -> Result<Str> {
        self.optional(0).ok_or_else(|| failure("TypeError", "expected a name or a piece of SQL"))
    }

    /// The first, and the second as its alias.
    fn aliased(&self) -> Result<String> {
        let alias = self.optional(1).map(|alias| format!(" AS `{}`", alias.replace('`', "``")));
        Ok(format!("{}{}", self.first()?, alias.unwrap_or_default()))
    }

    fn count(&self) -> Result<u64> {
        let count = self.0.first().map_or(f64::NAN, Value::to_number);
        let is_count = count >= 0.0 && count.fract() == 0.0;
        is_count.then_some(count as u64).ok_or_else(|| range_error("expected a number of rows"))
    }
}

fn start(kind: Kind) -> Value {
    CURRENT.set(Native::new(Handle(RefCell::new(Statement::new(kind)))).into());
    CURRENT.get()
}

/// Acts on the statement that the arguments mean, and gives that statement too.
fn with_statement<T>(
    rest: &List,
    action: impl FnOnce(&mut Statement, Arguments) -> Result<T>,
) -> Result<(Value, T)> {
    let mut arguments = rest.to_vec();
    let is_named = arguments.first().is_some_and(|first| first.as_native::<Handle>().is_some());
    let value = if is_named { arguments.remove(0) } else { CURRENT.get() };
    let handle = value.as_native::<Handle>();
    let handle = handle.ok_or_else(|| failure("TypeError", "no statement has been started"))?;
    let result = action(&mut handle.0.borrow_mut(), Arguments(arguments))?;
    Ok((value, result))
}

fn add(rest: &List, change: impl FnOnce(&mut Statement, Arguments) -> Result) -> Result<Value> {
    Ok(with_statement(rest, change)?.0)
}

/// Starts a `SELECT`.
#[doc(alias = "ext.squel.select")]
pub fn select() -> Value {
    start(Kind::Select)
}

/// Starts an `UPDATE`.
#[doc(alias = "ext.squel.update")]
pub fn update() -> Value {
    start(Kind::Update)
}

/// Starts a `DELETE`.
#[doc(alias = "ext.squel.delete")]
pub fn delete() -> Value {
    start(Kind::Delete)
}

/// Starts an `INSERT`.
#[doc(alias = "ext.squel.insert")]
pub fn insert() -> Value {
    start(Kind::Insert)
}

/// Adds a column to select, with an optional alias.
#[doc(alias = "ext.squel.field")]
pub fn field(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| arguments.aliased().map(|name| statement.fields.push(name)))
}

/// Adds a table, with an optional alias.
#[doc(alias("ext.squel.from", "ext.squel.table", "ext.squel.into"))]
pub fn table(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| arguments.aliased().map(|name| statement.tables.push(name)))
}

/// Gives a column a value.
#[doc(alias = "ext.squel.set")]
pub fn set(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| {
        statement.set(arguments.first()?, arguments.0.get(1).unwrap_or(&Value::Null))
    })
}

fn add_join(rest: &List, kind: &str) -> Result<Value> {
    add(rest, |statement, arguments| {
        let condition = arguments.optional(2).map(|on| format!(" ON ({on})")).unwrap_or_default();
        statement.joins.push(format!("{kind} JOIN {}{condition}", arguments.aliased()?));
        Ok(())
    })
}

/// Adds an `INNER JOIN` of a table, with an optional alias and condition.
#[doc(alias = "ext.squel.join")]
pub fn join(rest: &List) -> Result<Value> {
    add_join(rest, "INNER")
}

/// The same as an `OUTER JOIN`.
#[doc(alias = "ext.squel.outer_join")]
pub fn outer_join(rest: &List) -> Result<Value> {
    add_join(rest, "OUTER")
}

/// The same as a `LEFT JOIN`.
#[doc(alias = "ext.squel.left_join")]
pub fn left_join(rest: &List) -> Result<Value> {
    add_join(rest, "LEFT")
}

/// The same as a `RIGHT JOIN`.
#[doc(alias = "ext.squel.right_join")]
pub fn right_join(rest: &List) -> Result<Value> {
    add_join(rest, "RIGHT")
}

/// Adds a condition that must hold, with a value for each `?` in it.
#[doc(alias = "ext.squel.where")]
pub fn condition(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| statement.require(&arguments.first()?, &arguments.0[1..]))
}

/// Adds a column to group by.
#[doc(alias = "ext.squel.group")]
pub fn group(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| {
        arguments.first().map(|name| statement.groups.push(name.to_string()))
    })
}

/// Adds a column to sort by: upwards, unless the next argument is `false` or `desc`.
#[doc(alias = "ext.squel.order")]
pub fn order(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| {
        let direction = arguments.optional(1).map(|given| given.to_ascii_lowercase());
        let descends = matches!(direction.as_deref(), Some("false" | "desc"));
        statement.orders.push(format!(
            "{} {}",
            arguments.first()?,
            if descends { "DESC" } else { "ASC" }
        ));
        Ok(())
    })
}

/// Limits the number of rows.
#[doc(alias = "ext.squel.limit")]
pub fn limit(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| arguments.count().map(|count| statement.limit = Some(count)))
}

/// Skips a number of rows.
#[doc(alias = "ext.squel.offset")]
pub fn offset(rest: &List) -> Result<Value> {
    add(rest, |statement, arguments| arguments.count().map(|count| statement.offset = Some(count)))
}

/// The SQL, with a `?` for each value.
#[doc(alias = "ext.squel.get_sql_text")]
pub fn sql_text(rest: &List) -> Result<Str> {
    Ok(with_statement(rest, |statement, _| statement.with_placeholders())?.1.0.into())
}

/// The values for those.
#[doc(alias = "ext.squel.get_sql_values")]
pub fn sql_values(rest: &List) -> Result<List> {
    Ok(with_statement(rest, |statement, _| statement.with_placeholders())?.1.1.into())
}

/// The SQL with its values as literals.
#[doc(alias = "ext.squel.to_string")]
pub fn to_string(rest: &List) -> Result<Str> {
    Ok(with_statement(rest, |statement, _| statement.with_literals())?.1.into())
}
