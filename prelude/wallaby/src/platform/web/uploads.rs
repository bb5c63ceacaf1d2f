//! Forms with files: `multipart/form-data`.

use memchr::memmem;

use super::media_types::{BINARY, parameter};
use crate::platform::http_error;
use crate::{Buffer, Key, Object, Result};

static CONTENT: Key = Key::new("content");
static NAME: Key = Key::new("name");
static SIZE: Key = Key::new("size");
static TYPE: Key = Key::new("type");

#[derive(Default)]
pub(super) struct Form {
    pub fields: Object,
    pub files: Object,
}

impl Form {
    pub(super) fn parse(content_type: &str, body: &[u8]) -> Result<Self> {
        let form = parameter(content_type, "boundary").and_then(|line| Self::split(line, body));
        form.ok_or_else(|| http_error(400, "the body is not a well-formed multipart form"))
    }

    fn split(boundary: &str, body: &[u8]) -> Option<Self> {
        let (form, delimiter) = (Self::default(), format!("\r\n--{boundary}"));
        // The first delimiter needs no line before it.
        let (_, mut rest) = split_once(body, &delimiter[2..])?;
        while !rest.starts_with(b"--") {
            let (part, after) = split_once(rest, &delimiter)?;
            let (head, content) = split_once(part, "\r\n\r\n")?;
            form.add(&String::from_utf8_lossy(head), content)?;
            rest = after;
        }
        Some(form)
    }

    fn add(&self, head: &str, content: &[u8]) -> Option<()> {
        let header = |wanted: &str| {
            let mut headers = head.lines().filter_map(|line| line.split_once(':'));
            headers.find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|found| found.1.trim())
        };
        let disposition = header("content-disposition")?;
        let field = parameter(disposition, "name")?.into();
        match parameter(disposition, "filename") {
            None => self.fields.put_at(&field, (*String::from_utf8_lossy(content)).into()),
            // A browser sends this for a field in which no file was chosen.
            Some("") => {}
            Some(path) => {
                let file = Object::from([
                    (&NAME, path.rsplit(['/', '\\']).next().into()),
                    (&TYPE, header("content-type").unwrap_or(BINARY).into()),
                    (&SIZE, (content.len() as f64).into()),
                    (&CONTENT, Buffer(content.to_vec()).into()),
                ]);
                self.files.put_at(&field, file.into());
            }
        }
        Some(())
    }
}

fn split_once<'body>(bytes: &'body [u8], separator: &str) -> Option<(&'body [u8], &'body [u8])> {
    let position = memmem::find(bytes, separator.as_bytes())?;
    Some((&bytes[..position], &bytes[position + separator.len()..]))
}
