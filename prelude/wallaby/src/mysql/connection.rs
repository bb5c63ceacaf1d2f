//! One connection to a server.

use std::cell::{RefCell, RefMut};
use std::io::ErrorKind;
use std::net::Ipv4Addr;
use std::sync::mpsc;
use std::thread;

use mysql_client::Error::{DriverError as Driver, IoError, MySqlError, TlsError};
use mysql_client::prelude::{Protocol, Queryable};
use mysql_client::{Conn, DriverError, OptsBuilder, QueryResult};

use super::lexing::without_false_names;
use super::rows::{row_to_map, summary};
use super::settings::Settings;
use super::sql::Quoting;
use crate::errors::{error_map, failure};
use crate::{Error, Key, List, Result, Value, output, trace};

/// The server's error for a statement that cannot be prepared.
const UNSUPPORTED_WHEN_PREPARED: u16 = 1295;

static CODE: Key = Key::new("code");
static ERRNO: Key = Key::new("errno");
static SQL_STATE: Key = Key::new("sqlState");
static SQL_MESSAGE: Key = Key::new("sqlMessage");

pub(super) struct Connection {
    /// None once it is closed.
    client: RefCell<Option<Conn>>,
    settings: Settings,
}

trace!(Connection);

impl Connection {
    pub(super) fn open(mut settings: Settings) -> Result<Self> {
        output::flush();
        let client = connect(&settings).map_err(|error| thrown(error, &settings))?;
        // The certificates have been read, so their files can go.
        settings.tls = None;
        Ok(Self { client: RefCell::new(Some(client)), settings })
    }

    /// Dropping the client says goodbye to the server.
    pub(super) fn close(&self) {
        self.client.take();
    }

    fn client(&self) -> Result<RefMut<'_, Conn>> {
        output::flush();
        let client = RefMut::filter_map(self.client.borrow_mut(), Option::as_mut);
        client.map_err(|_| failure("MysqlError", "the connection is closed"))
    }

    pub(super) fn quoting(&self) -> Quoting<'_> {
        let is_plain = self.client.borrow().as_ref().is_some_and(Conn::no_backslash_escape);
        Quoting { settings: &self.settings, has_backslash_escapes: !is_plain }
    }

    pub(super) fn command(&self, sql: &str) -> Result {
        self.client()?.query_drop(sql).map_err(|error| thrown(error, &self.settings))
    }

    /// Prepares even a statement without parameters, since the server then refuses several in one.
    pub(super) fn query(&self, sql: &str, parameters: &[Value]) -> Result<Value> {
        let quoting = self.quoting();
        let (sql, parameters) = quoting.bind(sql, parameters)?;
        let respelled = without_false_names(&sql, quoting.has_backslash_escapes);
        let mut client = self.client()?;
        let is_plain = parameters.is_empty();
        let prepared = (!is_plain || !self.settings.allows_multiple_statements)
            .then(|| client.prep(respelled.as_ref().unwrap_or(&sql)));
        let outcome = match prepared {
            // Without parameters the script's own text can be sent, as a stored routine needs.
            Some(Ok(statement)) if !is_plain || respelled.is_none() => {
                client.exec_iter(&statement, parameters).and_then(|sets| self.read(sets))
            }
            Some(Err(error)) if !is_plain || !is_unpreparable(&error) => Err(error),
            _ => client.query_iter(&sql).and_then(|sets| self.read(sets)),
        };
        outcome.map_err(|error| thrown(error, &self.settings))
    }

    /// The one result of a statement, or an array of them if there are several.
    fn read<P: Protocol>(
        &self,
        mut sets: QueryResult<'_, '_, '_, P>,
    ) -> mysql_client::Result<Value> {
        let mut results = Vec::new();
        while let Some(set) = sets.iter() {
            let without_rows = set.columns().as_ref().is_empty().then(|| summary(&set));
            let rows = set.map(|row| Ok(row_to_map(row?, &self.settings)));
            let rows: List = rows.collect::<mysql_client::Result<_>>()?;
            results.push(without_rows.unwrap_or(rows.into()));
        }
        Ok(match <[Value; 1]>::try_from(results) {
            Ok([only]) => only,
            Err(several) => List::from(several).into(),
        })
    }
}

/// The client's own limit covers neither looking up the name nor the server's greeting, and a limit
/// on reading would stay for every slow query. So a thread connects, and is left behind if it is late.
fn connect(settings: &Settings) -> mysql_client::Result<Conn> {
    let options = settings.client.clone();
    let Some(patience) = settings.patience else { return reach(options) };
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(reach(options)).ok())?;
    receiver.recv_timeout(patience).unwrap_or(Err(DriverError::ConnectTimeout.into()))
}

/// The client gives up at a name's first address, such as `::1` for `localhost`, unless it is bound
/// to a local one. Then it tries them all.
fn reach(options: OptsBuilder) -> mysql_client::Result<Conn> {
    let is_unreached = |error: &_| matches!(error, Driver(DriverError::CouldNotConnect(_)));
    match Conn::new(options.clone()) {
        Err(first) if is_unreached(&first) => {
            let second = Conn::new(options.bind_address(Some((Ipv4Addr::UNSPECIFIED, 0))));
            second.map_err(|error| if is_unreached(&error) { first } else { error })
        }
        outcome => outcome,
    }
}

fn is_unpreparable(error: &mysql_client::Error) -> bool {
    matches!(error, MySqlError(error) if error.code == UNSUPPORTED_WHEN_PREPARED)
}

/// The client's error as a map that a script can catch.
fn thrown(error: mysql_client::Error, settings: &Settings) -> Error {
    let address = &settings.address;
    Error::new(match error {
        MySqlError(error) => {
            let map = error_map("MysqlError", &error.message);
            map.put(&ERRNO, f64::from(error.code).into());
            map.put(&SQL_STATE, error.state.into());
            map.put(&SQL_MESSAGE, error.message.into());
            map
        }
        Driver(DriverError::CouldNotConnect(Some((_, reason, kind)))) => {
            let map =
                error_map("MysqlError", &format_args!("cannot connect to {address}: {reason}"));
            if kind == ErrorKind::ConnectionRefused {
                map.put(&CODE, "ECONNREFUSED".into());
            }
            map
        }
        Driver(DriverError::ConnectTimeout) => {
            let map = error_map("MysqlError", &format_args!("connecting to {address} timed out"));
            map.put(&CODE, "ETIMEDOUT".into());
            map
        }
        Driver(DriverError::TlsNotSupported) => {
            error_map("MysqlError", &format_args!("the server at {address} does not offer TLS"))
        }
        TlsError(error) => error_map("MysqlError", &format_args!("cannot set up TLS: {error}")),
        Driver(error) => error_map("MysqlError", &error),
        IoError(error) => {
            error_map("MysqlError", &format_args!("the connection to {address} failed: {error}"))
        }
        other => error_map("MysqlError", &other),
    })
}
