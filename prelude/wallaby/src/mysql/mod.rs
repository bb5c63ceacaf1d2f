//! `ext.mysql`.
//!
//! Each function takes a connection first. After [`connect`] that may be left out, which is the
//! spelling of the later documentation; the other arguments then move up by one.

mod connection;
mod lexing;
mod rows;
mod settings;
mod sql;
mod tls;

use connection::Connection;
use settings::Settings;

use crate::errors::{expected, failure};
use crate::{Global, Native, Operators, Result, Str, Value};

/// The connection that [`connect`] made last.
static CURRENT: Global<Value> = Global::new();

/// Runs `action` on the connection that the arguments name, with the arguments that remain.
fn on_connection<R>(
    arguments: &[&Value],
    action: impl FnOnce(&Connection, &[&Value]) -> Result<R>,
) -> Result<R> {
    let first = arguments.first().copied().unwrap_or(&Value::Null);
    match (first.as_native(), CURRENT.get().as_native()) {
        (Some(connection), _) => action(connection, &arguments[1..]),
        (None, Some(current)) => action(current, arguments),
        (None, None) if first.is_null() => Err(failure("MysqlError", "there is no connection")),
        (None, None) => Err(expected("a connection", first)),
    }
}

/// Connects to `host`, which may be `name:port/database`.
#[doc(alias = "ext.mysql.open")]
pub fn open(user: &str, password: &Value, host: Option<Str>) -> Result<Value> {
    let settings = Settings::from_address(user, password, host.as_deref().unwrap_or_default())?;
    Ok(Native::new(Connection::open(settings)?).into())
}

/// Connects as a map of options says.
#[doc(alias = "ext.mysql.new_connection")]
pub fn new_connection(options: &Value) -> Result<Value> {
    Ok(Native::new(Connection::open(Settings::from_options(options)?)?).into())
}

/// As [`new_connection`], and makes it the connection for calls that name none.
#[doc(alias = "ext.mysql.connect")]
pub fn connect(options: &Value) -> Result<Value> {
    let connection = new_connection(options)?;
    CURRENT.set(connection.clone());
    Ok(connection)
}

/// Closes the connection, unless it is closed already.
#[doc(alias("ext.mysql.close", "ext.mysql.end", "ext.mysql.destroy"))]
pub fn close(connection: &Value) -> Result {
    on_connection(&[connection], |connection, _| {
        connection.close();
        Ok(())
    })
}

/// Runs a statement with its `?` bound to the parameters. It gives an array of rows, each a map,
/// or for a statement without rows a map with `affectedRows` and `insertId`.
#[doc(alias = "ext.mysql.query")]
pub fn query(connection: &Value, sql: &Value, parameters: &Value) -> Result<Value> {
    on_connection(&[connection, sql, parameters], |connection, rest| {
        connection.query(&rest[0].expect_text()?, &listed(rest[1]))
    })
}

/// Starts a transaction.
#[doc(alias = "ext.mysql.begin_transaction")]
pub fn begin_transaction(connection: &Value) -> Result {
    on_connection(&[connection], |connection, _| connection.command("START TRANSACTION"))
}

/// Makes the changes of the transaction last.
#[doc(alias = "ext.mysql.commit")]
pub fn commit(connection: &Value) -> Result {
    on_connection(&[connection], |connection, _| connection.command("COMMIT"))
}

/// Undoes the changes of the transaction.
#[doc(alias = "ext.mysql.rollback")]
pub fn rollback(connection: &Value) -> Result {
    on_connection(&[connection], |connection, _| connection.command("ROLLBACK"))
}

/// The value as an SQL literal.
#[doc(alias = "ext.mysql.escape")]
pub fn escape(connection: &Value, value: &Value) -> Result<Str> {
    on_connection(&[connection, value], |connection, rest| connection.quoting().literal(rest[0]))
}

/// The statement with each `?` replaced by a literal, and each `??` by a quoted name.
#[doc(alias = "ext.mysql.format")]
pub fn format(connection: &Value, sql: &Value, values: &Value) -> Result<Str> {
    on_connection(&[connection, sql, values], |connection, rest| {
        connection.quoting().format(&rest[0].expect_text()?, &listed(rest[1]))
    })
}

/// Parameters are an array, but a single one may stand alone.
fn listed(parameters: &Value) -> Vec<Value> {
    match parameters {
        Value::Null | Value::Blank => Vec::new(),
        Value::List(all) => all.to_vec(),
        single => vec![single.clone()],
    }
}
