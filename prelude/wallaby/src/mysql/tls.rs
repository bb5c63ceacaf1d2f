//! The option `ssl`.

use std::io::Write;
use std::path::PathBuf;

use mysql_client::{ClientIdentity, SslOpts};
use tempfile::NamedTempFile;

use crate::errors::{expected, failure};
use crate::{Object, Operators, Result, Value};

/// How to secure a connection.
pub(super) struct Tls {
    pub options: SslOpts,
    /// The client reads certificates only from files. These are private, and go when dropped.
    _files: Vec<NamedTempFile>,
}

impl Tls {
    /// `true`, or a map with any of `ca`, `cert`, `key` and `rejectUnauthorized`.
    pub(super) fn from_option(ssl: &Value) -> Result<Self> {
        let entries = match ssl {
            Value::Bool(true) => Object::new(),
            Value::Object(entries) => entries.clone(),
            other => return Err(expected("`true` or a map for `ssl`", other)),
        };
        let (mut options, mut files) = (SslOpts::default(), Vec::new());
        let (mut authority, mut certificate, mut key) = (None, None, None);
        for (name, value) in crate::conversions::entries_of(&entries) {
            match name.to_text().as_str() {
                _ if value.is_null() => {}
                "ca" => authority = Some(file_of(&value, &mut files)?),
                "cert" => certificate = Some(file_of(&value, &mut files)?),
                "key" => key = Some(file_of(&value, &mut files)?),
                "rejectUnauthorized" => {
                    options = options.with_danger_accept_invalid_certs(value == Value::Bool(false));
                }
                other => {
                    return Err(failure(
                        "MysqlError",
                        format_args!("`ssl.{other}` is not supported"),
                    ));
                }
            }
        }
        if certificate.is_some() != key.is_some() {
            return Err(failure("MysqlError", "`ssl.cert` and `ssl.key` go together"));
        }
        let identity = certificate.zip(key).map(|(chain, key)| ClientIdentity::new(chain, key));
        // The probe honours `SSL_CERT_FILE`.
        let authority = authority.or_else(|| openssl_probe::probe().cert_file);
        let options = options.with_root_cert_path(authority).with_client_identity(identity);
        Ok(Self { options, _files: files })
    }
}

/// The file for a path, for PEM text, or for an array of such texts.
fn file_of(value: &Value, files: &mut Vec<NamedTempFile>) -> Result<PathBuf> {
    let pieces = value.as_list().map_or_else(|| vec![value.clone()], |list| list.to_vec());
    let pieces: Vec<String> = pieces.iter().map(|piece| piece.to_text().to_string()).collect();
    let text = pieces.join("\n");
    let failed = |what: &str, error| failure("MysqlError", format_args!("cannot {what}: {error}"));
    if !text.contains("-----BEGIN ") {
        // The text is not shown, since it could be a damaged key.
        let opened = std::fs::File::open(&text);
        return opened.map(|_| text.into()).map_err(|error| failed("read a file of `ssl`", error));
    }
    let file =
        NamedTempFile::new().and_then(|mut file| file.write_all(text.as_bytes()).map(|()| file));
    let file = file.map_err(|error| failed("pass `ssl` to the client", error))?;
    let path = file.path().to_owned();
    files.push(file);
    Ok(path)
}
