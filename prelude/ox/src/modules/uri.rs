//! `std/uri`: the parts of a URI, and percent-encoding.

use crate::classes::enumeration::Numbering;
use crate::internal::*;
use crate::numbers::reading::parse_number;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("URI", uri_class()));

static SCHEME: Key = Key::new("scheme");
static USER: Key = Key::new("userinfo");
static HOST: Key = Key::new("host");
static PORT: Key = Key::new("port");
static PATH: Key = Key::new("path");
static QUERY: Key = Key::new("query");
static FRAGMENT: Key = Key::new("fragment");

const WHOLE: u32 = 0;
const COMPONENT: u32 = 1;
const SEGMENTS: u32 = 2;

static URI: Builtin = Builtin::new(|| {
    let modes = [("ENC_URI", WHOLE), ("ENC_COMP", COMPONENT), ("ENC_PATH", SEGMENTS)];
    Definition::class("URI")
        .enumeration("EncMode", Numbering::Consecutive, &modes)
        .function("encode", |call| Ok(encode(&call.text(0)?, to_u32(call.number(1)?)?)))
        .function("decode", |call| Ok(decode(call.text(0)?.as_bytes())))
        .method("$init", |call| parse(call.this, call.text(0)?.as_bytes()))
        .method("$to_str", |call| compose(call.this))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `URI`.
#[doc(alias = "URI")]
pub fn uri_class() -> Value {
    URI.value()
}

fn encode(text: &Str, mode: u32) -> String {
    let delimiters: &[u8] = match mode {
        WHOLE => b"/;?:@&=+$,#",
        SEGMENTS => b"/",
        _ => b"",
    };
    let mut encoded = String::new();
    for &byte in text.as_bytes() {
        if byte.is_ascii_alphanumeric()
            || b"-_.!~*'()".contains(&byte)
            || delimiters.contains(&byte)
        {
            encoded.push(byte.into());
        } else {
            encoded += &format!("%{byte:02x}");
        }
    }
    encoded
}

fn decode(mut text: &[u8]) -> Str {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut decoded = Vec::new();
    while let [first, rest @ ..] = text {
        text = rest;
        if let (b'%', [high, low, after @ ..]) = (first, rest)
            && let (Some(high), Some(low)) = (digit(high), digit(low))
        {
            decoded.push((high * 16 + low) as u8);
            text = after;
        } else {
            decoded.push(*first);
        }
    }
    Str::from_bytes(&decoded)
}

/// What precedes the first `delimiter`, and what follows it if there is one.
fn cut(text: &[u8], delimiter: u8) -> (&[u8], Option<&[u8]>) {
    let mut parts = text.splitn(2, |&byte| byte == delimiter);
    (parts.next().unwrap_or(text), parts.next())
}

fn set_part(uri: &Value, key: &Key, part: Option<&[u8]>) -> Result<()> {
    part.map_or(Ok(()), |part| uri.set(key, decode(part)))
}

fn parse(uri: &Value, text: &[u8]) -> Result<()> {
    let (text, fragment) = cut(text, b'#');
    let (text, query) = cut(text, b'?');
    let (scheme, location) = match cut(text, b':') {
        (scheme, Some(location)) if !scheme.contains(&b'/') => (Some(scheme), location),
        _ => (None, text),
    };
    set_part(uri, &SCHEME, scheme)?;
    if let Some(query) = query {
        uri.set(&QUERY, Str::from_bytes(query))?;
    }
    set_part(uri, &FRAGMENT, fragment)?;

    let authority = location.strip_prefix(b"//").map(|rest| cut(rest, b'/').0);
    let path = &location[authority.map_or(0, |authority| authority.len() + 2)..];
    set_part(uri, &PATH, Some(path).filter(|path| !path.is_empty()))?;
    authority.map_or(Ok(()), |authority| parse_authority(uri, authority))
}

fn parse_authority(uri: &Value, authority: &[u8]) -> Result<()> {
    let (user, server) = cut(authority, b'@');
    set_part(uri, &USER, server.and(Some(user)))?;
    let (host, port) = cut(server.unwrap_or(authority), b':');
    if let Some(port) = port.map(parse_number) {
        if port.fract() != 0.0 {
            return Err(TYPE_ERROR.raise("illegal port"));
        }
        uri.set(&PORT, port)?;
    }
    set_part(uri, &HOST, Some(host).filter(|host| !host.is_empty()))
}

fn compose(uri: &Value) -> Result<String> {
    let part = |before: &str, key: &Key, mode: Option<u32>, after: &str| -> Result<String> {
        let value = uri.get(key)?;
        if !value.is_truthy() {
            return Ok(String::new());
        }
        let text = value.to_text()?;
        Ok(format!(
            "{before}{}{after}",
            mode.map_or_else(|| text.to_string(), |mode| encode(&text, mode))
        ))
    };
    let mut text = part("", &SCHEME, Some(COMPONENT), ":")?;
    if uri.get(&HOST)?.is_truthy() {
        text += "//";
        text += &part("", &USER, Some(COMPONENT), "@")?;
        text += &part("", &HOST, Some(COMPONENT), "")?;
        text += &part(":", &PORT, None, "")?;
    }
    text += &part("", &PATH, Some(SEGMENTS), "")?;
    text += &part("?", &QUERY, None, "")?;
    text += &part("#", &FRAGMENT, Some(COMPONENT), "")?;
    Ok(text)
}
