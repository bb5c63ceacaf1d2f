//! The options of a connection.

use std::time::Duration;

use jiff::tz::TimeZone;
use mysql_client::OptsBuilder;
use mysql_client::consts::CapabilityFlags;

use super::tls::Tls;
use crate::date::time_zone;
use crate::errors::{expected, failure, range_error};
use crate::{List, Object, Operators, Result, Value};

const DEFAULT_PORT: f64 = 3306.0;
const DEFAULT_TIMEOUT_MILLISECONDS: f64 = 10_000.0;

/// After this much silence the system checks that the server is still there.
const KEEPALIVE_MILLISECONDS: u32 = 60_000;

/// The documented options that a client with bound parameters cannot honour.
const UNSUPPORTED: [&str; 3] = ["queryFormat", "insecureAuth", "flags"];

pub(super) struct Settings {
    /// `host:port`, for messages.
    pub address: String,
    pub client: OptsBuilder,
    /// How long connecting may take in all, if there is a limit.
    pub patience: Option<Duration>,
    pub tls: Option<Tls>,
    pub zone: TimeZone,
    pub allows_multiple_statements: bool,
    pub stringifies_maps: bool,
    pub casts_types: bool,
    pub supports_big_numbers: bool,
    pub big_numbers_are_strings: bool,
    date_strings: DateStrings,
}

enum DateStrings {
    All(bool),
    OfTypes(Vec<String>),
}

impl Settings {
    /// The settings for `open`, whose host is `name`, `name:port` or either with `/database`.
    pub(super) fn from_address(user: &str, password: &Value, address: &str) -> Result<Self> {
        let (address, database) = address.split_once('/').unwrap_or((address, ""));
        let with_port = address.rsplit_once(':').filter(|(_, port)| !port.ends_with(']'));
        let (host, port) = with_port.unwrap_or((address, ""));
        let options = [
            ("user", user.into()),
            ("password", password.clone()),
            ("host", host.trim_matches(['[', ']']).into()),
            ("port", port.into()),
            ("database", database.into()),
        ];
        Self::from_options(
            &Object::from_iter(options.map(|(name, value)| (name.into(), value))).into(),
        )
    }

    pub(super) fn from_options(options: &Value) -> Result<Self> {
        let options = options.as_object().ok_or_else(|| expected("a map of options", options))?;
        let raw = |name: &str| options.own_at(&name.into());
        let given = |name: &str| raw(name).filter(Value::is_success);
        let text = |name: &str| given(name).map(|value| value.to_text().to_string());
        if let Some(name) = UNSUPPORTED.into_iter().find(|name| given(name).is_some()) {
            return Err(failure(
                "MysqlError",
                format_args!("the option `{name}` is not supported"),
            ));
        }

        let host = text("host").unwrap_or("localhost".to_owned());
        let port = given("port").map_or(DEFAULT_PORT, |port| port.to_number());
        if f64::from(port as u16) != port {
            return Err(range_error(format_args!(
                "`{}` is not a port",
                text("port").unwrap_or_default()
            )));
        }
        let timeout =
            given("connectTimeout").map_or(DEFAULT_TIMEOUT_MILLISECONDS, |time| time.to_number());
        let patience =
            Duration::try_from_secs_f64(timeout / 1000.0).ok().filter(|time| !time.is_zero());
        let tls = given("ssl").as_ref().map(Tls::from_option).transpose()?;
        let client = OptsBuilder::new()
            .ip_or_hostname(Some(&host))
            .tcp_port(port as u16)
            .user(text("user"))
            .pass(text("password"))
            .db_name(text("database"))
            .tcp_connect_timeout(patience)
            .tcp_keepalive_time_ms(Some(KEEPALIVE_MILLISECONDS))
            .ssl_opts(tls.as_ref().map(|tls| tls.options.clone()))
            // Otherwise the client asks the server for a local socket, and moves over to that.
            .prefer_socket(false)
            .additional_capabilities(CapabilityFlags::CLIENT_FOUND_ROWS)
            .init(Vec::from_iter(text("charset").as_deref().map(choose_charset).transpose()?));

        Ok(Self {
            address: format!("{host}:{port}"),
            client,
            patience,
            tls,
            zone: time_zone(text("timezone").as_deref())?,
            allows_multiple_statements: given("multipleStatements").is_some(),
            stringifies_maps: given("stringifyObjects").is_some(),
            casts_types: raw("typeCast") != Some(Value::Bool(false)),
            supports_big_numbers: given("supportBigNumbers").is_some(),
            big_numbers_are_strings: given("bigNumberStrings").is_some(),
            date_strings: match given("dateStrings") {
                Some(Value::List(types)) => DateStrings::OfTypes(type_names(&types)),
                other => DateStrings::All(other.is_some()),
            },
        })
    }

    /// Whether a column of this type, such as `DATETIME`, is read as a string.
    pub(super) fn keeps_as_string(&self, column_type: &str) -> bool {
        match &self.date_strings {
            DateStrings::All(all) => *all,
            DateStrings::OfTypes(types) => types.iter().any(|name| name == column_type),
        }
    }
}

fn type_names(types: &List) -> Vec<String> {
    types.items().map(|name| name.to_text().to_uppercase()).collect()
}

/// The statement that selects a character set or a collation. Text always travels as UTF-8.
fn choose_charset(name: &str) -> Result<String> {
    let name = name.to_ascii_lowercase();
    if !name.chars().all(|next| next.is_ascii_alphanumeric() || next == '_') {
        return Err(range_error(format_args!("`{name}` is not a character set")));
    }
    let variable =
        if name.contains('_') { "collation_connection" } else { "character_set_connection" };
    Ok(format!("SET {variable} = '{name}'"))
}
