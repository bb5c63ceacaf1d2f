//! Settings, from the environment or from a file of `key=value` lines.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;
use std::{env, fs};

const PREFIX: &str = "wallaby_";

/// The platform's own names for these had no prefix, so the environment needs none either.
const UNPREFIXED: [&str; 2] = ["github_auth_", "google_auth_"];

const SECONDS: RangeInclusive<u64> = 1..=1 << 30;

static INSTALLED: OnceLock<Settings> = OnceLock::new();

#[derive(Default)]
pub struct Settings {
    /// By their keys in lower case, without the prefix. None is empty.
    values: HashMap<String, String>,
    /// How many pages may run at once.
    pub threads: usize,
    /// The most bytes in the body of a request.
    pub body_limit: usize,
    /// The most bytes of stack that a request may use.
    pub stack_limit: usize,
    /// How long a visitor may take to send a head or a body, or to accept more of a response.
    pub client_timeout: Duration,
    /// How long a request may wait for its page.
    pub page_timeout: Duration,
    /// How long a new token is valid.
    pub jwt_lifetime: Duration,
    /// Whether the `X-Forwarded-` headers are believed.
    pub trusts_proxy: bool,
}

impl Settings {
    /// Reads `file`, and then the environment, which overrides it.
    pub(super) fn load(file: Option<&Path>) -> Result<Self, String> {
        let mut settings = Self::default();
        if let Some(file) = file {
            settings.read(file)?;
        }
        for (name, value) in env::vars_os() {
            let name = name.to_string_lossy().to_lowercase();
            if [PREFIX].iter().chain(&UNPREFIXED).any(|prefix| name.starts_with(prefix)) {
                let value = value.to_str().ok_or_else(|| format!("`{name}` is not UTF-8"))?;
                settings.set(&name, value);
            }
        }
        let seconds =
            |key, default| settings.number(key, default, SECONDS).map(Duration::from_secs);
        Ok(Self {
            threads: settings.number("threads", 16, 1..=1024)? as usize,
            body_limit: settings.number("body_limit", 1 << 20, 0..=1 << 30)? as usize,
            stack_limit: settings.number("stack_limit", 64 << 20, 1 << 20..=1 << 30)? as usize,
            client_timeout: seconds("client_timeout", 10)?,
            page_timeout: seconds("page_timeout", 60)?,
            jwt_lifetime: seconds("jwt_lifetime", 7 * 24 * 60 * 60)?,
            trusts_proxy: settings.flag("trust_proxy")?,
            ..settings
        })
    }

    pub(super) fn install(self) {
        INSTALLED.get_or_init(|| self);
    }

    pub fn get() -> &'static Self {
        INSTALLED.get_or_init(Self::default)
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.values.get(key).cloned()
    }

    fn read(&mut self, file: &Path) -> Result<(), String> {
        let name = file.display();
        let text =
            fs::read_to_string(file).map_err(|error| format!("cannot read `{name}`: {error}"))?;
        for (line, number) in text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..) {
            match line.split_once('=') {
                _ if line.is_empty() || line.starts_with('#') => {}
                Some((key, value)) => self.set(&key.trim().to_lowercase(), unquoted(value.trim())),
                // The line itself may be a secret.
                None => return Err(format!("{name}:{number}: expected `key=value`")),
            }
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) {
        if !value.is_empty() {
            self.values.insert(name.strip_prefix(PREFIX).unwrap_or(name).into(), value.into());
        }
    }

    fn number(&self, key: &str, default: u64, range: RangeInclusive<u64>) -> Result<u64, String> {
        let Some(text) = self.values.get(key) else { return Ok(default) };
        text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            let (least, most) = range.into_inner();
            format!("the setting `{key}` must be a whole number from {least} to {most}")
        })
    }

    fn flag(&self, key: &str) -> Result<bool, String> {
        match self.values.get(key).map(String::as_str) {
            None | Some("false" | "0") => Ok(false),
            Some("true" | "1") => Ok(true),
            Some(_) => Err(format!("the setting `{key}` must be `true` or `false`")),
        }
    }
}

fn unquoted(value: &str) -> &str {
    let within = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    within('"').or_else(|| within('\'')).unwrap_or(value)
}
