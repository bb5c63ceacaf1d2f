//! Addresses: taking one apart, escaping it, and resolving another against it.

use std::fmt;
use std::net::IpAddr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use super::HttpRules;

const JAVASCRIPT_QUERY: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\'');
const JAVASCRIPT_PATH: &AsciiSet = &JAVASCRIPT_QUERY.remove(b'\'').add(b'`').add(b'{').add(b'}');
#[rustfmt::skip]
const GO_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b'$').remove(b'&').remove(b'+')
    .remove(b',').remove(b'/').remove(b':').remove(b';').remove(b'=').remove(b'@');

/// An address, escaped and ready to be sent. It displays without its password.
#[derive(Clone, Debug)]
pub struct HttpUrl {
    pub(super) rules: HttpRules,
    pub(super) scheme: String,
    /// The host and the port, as they were written.
    pub(super) authority: String,
    /// In lower case, and without the brackets of an IPv6 address.
    pub(super) host: String,
    port: Option<u16>,
    user: Option<String>,
    path: String,
    query: Option<String>,
}

impl HttpUrl {
    /// Takes an address apart, or says in Go's words what is wrong with it.
    pub fn parse(text: &str, rules: HttpRules) -> Result<Self, String> {
        if rules == HttpRules::Go && text.contains(|symbol: char| symbol.is_ascii_control()) {
            return Err("net/url: invalid control character in URL".to_owned());
        }
        let text = if rules == HttpRules::Go { text } else { text.trim() };
        let (scheme, rest) = split_scheme(text.split('#').next().unwrap_or(text));
        let (rest, query) = split_off(rest, '?');
        let (authority, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            None => ("", rest),
        };
        if scheme.is_empty() && path.split('/').next().is_some_and(|first| first.contains(':')) {
            return Err("first path segment in URL cannot contain colon".to_owned());
        }
        let (user, authority) =
            authority.rsplit_once('@').map_or((None, authority), |(user, host)| (Some(user), host));
        let (host, port) = split_port(authority)?;
        let mut url = Self {
            query: query.map(|query| escape_query(query, rules)),
            rules,
            scheme: scheme.to_ascii_lowercase(),
            authority: authority.to_owned(),
            host: host.to_ascii_lowercase(),
            port,
            user: user.map(str::to_owned),
            path: escape_path(path, rules)?,
        };
        if rules == HttpRules::JavaScript && !scheme.is_empty() {
            url.path = without_dots(&url.path);
        }
        Ok(url)
    }

    /// Removes what follows the `?`, and returns it.
    pub fn take_query(&mut self) -> String {
        self.query.take().unwrap_or_default()
    }

    /// Adds `a=1&b=2` to the query.
    pub fn extend_query(&mut self, pairs: &str) {
        if !pairs.is_empty() {
            let old = self.take_query();
            let separator = if old.is_empty() { "" } else { "&" };
            self.query = Some(format!("{old}{separator}{}", escape_query(pairs, self.rules)));
        }
    }

    /// Where a `Location` header leads from here.
    pub(super) fn resolve(&self, reference: &str) -> Result<Self, String> {
        let mut target = Self::parse(reference, self.rules)?;
        if target.scheme.is_empty() && target.authority.is_empty() {
            let folder = self.path.rfind('/').map_or("/", |slash| &self.path[..=slash]);
            let (path, query) = match target.path.as_str() {
                "" => (self.path.clone(), target.query.or_else(|| self.query.clone())),
                path if path.starts_with('/') => (target.path, target.query),
                path => (format!("{folder}{path}"), target.query),
            };
            target = Self { path, query, ..self.clone() };
        } else if target.scheme.is_empty() {
            target.scheme = self.scheme.clone();
        }
        target.path = without_dots(&target.path);
        Ok(target)
    }

    pub(super) fn is_secure(&self) -> bool {
        self.scheme == "https"
    }

    pub(super) fn port(&self) -> u16 {
        self.port.unwrap_or(if self.is_secure() { 443 } else { 80 })
    }

    pub(super) fn ip_address(&self) -> Option<IpAddr> {
        self.host.parse().ok().map(|address: IpAddr| address.to_canonical())
    }

    /// `host:port`, with the port even if it goes without saying.
    pub(super) fn endpoint(&self) -> String {
        match self.host.contains(':') {
            true => format!("[{}]:{}", self.host, self.port()),
            false => format!("{}:{}", self.host, self.port()),
        }
    }

    /// The path and the query, as a request line has them.
    pub(super) fn target(&self) -> String {
        let path = if self.path.is_empty() { "/" } else { &self.path };
        self.query.as_ref().map_or_else(|| path.to_owned(), |query| format!("{path}?{query}"))
    }

    pub(super) fn without_user(&self) -> String {
        format!("{}://{}{}", self.scheme, self.authority, self.target())
    }

    /// The header value that stands for the user and the password in the address.
    pub(super) fn basic_authorization(&self) -> Option<String> {
        let (name, password) = split_off(self.user.as_ref()?, ':');
        let joined = format!("{name}:{}", password.unwrap_or_default());
        Some(format!("Basic {}", STANDARD.encode(Vec::from_iter(percent_decode_str(&joined)))))
    }
}

impl fmt::Display for HttpUrl {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.scheme.is_empty() {
            write!(formatter, "{}:", self.scheme)?;
        }
        if !self.authority.is_empty() || (!self.scheme.is_empty() && self.path.starts_with('/')) {
            formatter.write_str("//")?;
        }
        if let Some((name, password)) = self.user.as_ref().map(|user| split_off(user, ':')) {
            write!(formatter, "{name}{}@", if password.is_some() { ":***" } else { "" })?;
        }
        write!(formatter, "{}{}", self.authority, self.path)?;
        self.query.iter().try_for_each(|query| write!(formatter, "?{query}"))
    }
}

fn split_off(text: &str, separator: char) -> (&str, Option<&str>) {
    text.split_once(separator).map_or((text, None), |(before, after)| (before, Some(after)))
}

fn split_scheme(text: &str) -> (&str, &str) {
    let is_scheme = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    };
    text.split_once(':').filter(|(name, _)| is_scheme(name)).unwrap_or(("", text))
}

fn split_port(authority: &str) -> Result<(&str, Option<u16>), String> {
    let (host, ending) = match authority.strip_prefix('[') {
        Some(rest) => rest.split_once(']').ok_or("missing ']' in host")?,
        None => authority.split_at(authority.rfind(':').unwrap_or(authority.len())),
    };
    if let Some(odd) = host.chars().find(|odd| odd.is_control() || " \\^`{|}".contains(*odd)) {
        return Err(format!("invalid character {:?} in host name", odd.to_string()));
    }
    if matches!(ending, "" | ":") {
        return Ok((host, None));
    }
    let port = ending.strip_prefix(':').filter(|digits| !digits.starts_with('+'));
    let port = port.and_then(|digits| digits.parse().ok());
    Ok((host, Some(port.ok_or_else(|| format!("invalid port {ending:?} after host"))?)))
}

/// Go sends a query as it is. Only what would break the request line is escaped for it.
fn escape_query(query: &str, rules: HttpRules) -> String {
    match rules {
        HttpRules::Go => query.chars().fold(String::new(), |escaped, symbol| match symbol {
            ..=' ' => format!("{escaped}%{:02X}", symbol as u8),
            _ => escaped + symbol.encode_utf8(&mut [0; 4]),
        }),
        HttpRules::JavaScript => percent_encode(query.as_bytes(), JAVASCRIPT_QUERY).to_string(),
    }
}

/// Go keeps a path that is well escaped, and escapes any other afresh.
fn escape_path(path: &str, rules: HttpRules) -> Result<String, String> {
    if rules == HttpRules::JavaScript {
        return Ok(percent_encode(path.as_bytes(), JAVASCRIPT_PATH).to_string());
    }
    for (start, _) in path.match_indices('%') {
        let escape: String = path[start..].chars().take(3).collect();
        if escape.chars().filter(char::is_ascii_hexdigit).count() != 2 {
            return Err(format!("invalid URL escape {escape:?}"));
        }
    }
    let may_stay =
        |byte: u8| byte.is_ascii_alphanumeric() || b"-_.~!$&'()*+,;=:@[]%/".contains(&byte);
    if path.bytes().all(may_stay) {
        return Ok(path.to_owned());
    }
    Ok(percent_encode(&Vec::from_iter(percent_decode_str(path)), GO_PATH).to_string())
}

/// Resolves `.` and `..` in a path that starts at the root.
fn without_dots(path: &str) -> String {
    let Some(path) = path.strip_prefix('/') else { return path.to_owned() };
    let mut kept = Vec::new();
    for part in path.split('/') {
        match part {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(part),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    format!("/{}", kept.join("/"))
}
