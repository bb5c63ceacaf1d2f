//! `ext.markdownit`: CommonMark with tables and strikethrough, and safe for visitors' text.

mod front_matter;
mod links;
mod rendering;

use super::folder::{Area, file_error};
use crate::conversions::entries_of;
use crate::errors::{expected, failure};
use crate::{Global, Key, List, Native, Object, Operand, Result, Str, Value, trace};

static NAME: Key = Key::new("name");
static VALUE: Key = Key::new("value");

/// The document that was rendered last.
static LATEST: Global<Value> = Global::new();

/// Rendered Markdown. As text it is its HTML.
pub(crate) struct Document {
    html: Str,
    metas: Object,
}

trace!(Document: metas);

impl Document {
    pub(crate) fn html(&self) -> Str {
        self.html.clone()
    }
}

/// Renders a file of the running app, and gives a handle of the document.
#[doc(alias = "ext.markdownit.render")]
pub fn render(path: &str) -> Result<Value> {
    let source = Area::App.locate_existing(path)?.read();
    let source = source.map_err(|error| file_error("read", path, &error))?.unwrap_or_default();
    Ok(remember(&source, |value| value.into()))
}

/// Renders text, which may be a visitor's, and gives a handle of the document.
#[doc(alias = "ext.markdownit.render_source")]
pub fn render_source(subject: &str) -> Value {
    // Within `{{#metas}}` its keys can hide any variable, also one that is written unescaped.
    let defused =
        |value: &str| value.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    remember(subject, |value| defused(value).into())
}

fn remember(source: &str, front_value: impl Fn(&str) -> Value) -> Value {
    let (entries, text) = front_matter::split(source.trim_start_matches('\u{feff}'));
    let (html, metas) = rendering::render(text);
    for (key, value) in entries {
        metas.put_at(&key.into(), front_value(value));
    }
    LATEST.set(Native::new(Document { html: html.into(), metas }).into());
    LATEST.get()
}

fn document(handle: &Value) -> Result<&Document> {
    handle.as_native().ok_or_else(|| expected("rendered Markdown", handle))
}

fn latest() -> Result<Value> {
    let latest = Some(LATEST.get()).filter(|handle| !handle.is_null());
    latest.ok_or_else(|| failure("TypeError", "no Markdown has been rendered yet"))
}

/// The HTML of the latest document.
#[doc(alias = "ext.markdownit.get_html")]
pub fn html() -> Result<Str> {
    html_of(latest()?)
}

/// The HTML of a document.
#[doc(alias = "ext.markdownit.get_html")]
pub fn html_of(handle: impl Operand) -> Result<Str> {
    Ok(document(&handle.operand())?.html())
}

/// What is known of the latest document, as a map.
#[doc(alias("ext.markdownit.get_metas", "ext.markdownit.get_mtas"))]
pub fn metas() -> Result<Value> {
    metas_of(latest()?)
}

/// A document's `title`, `description`, `image`, `video` and front matter, as a map.
#[doc(alias("ext.markdownit.get_metas", "ext.markdownit.get_mtas"))]
pub fn metas_of(handle: impl Operand) -> Result<Value> {
    Ok(document(&handle.operand())?.metas.clone().into())
}

/// One entry of [`metas`], or `undefined`.
#[doc(alias = "ext.markdownit.get_meta")]
pub fn meta(key: &str) -> Result<Value> {
    meta_of(latest()?, key)
}

/// One entry of [`metas_of`], or `undefined`.
#[doc(alias = "ext.markdownit.get_meta")]
pub fn meta_of(handle: impl Operand, key: &str) -> Result<Value> {
    Ok(document(&handle.operand())?.metas.own_at(&key.into()).unwrap_or_default())
}

/// The entries of [`metas`], each as a map of `name` and `value`.
#[doc(alias = "ext.markdownit.get_meta_list")]
pub fn meta_list() -> Result<List> {
    meta_list_of(latest()?)
}

/// The entries of [`metas_of`], each as a map of `name` and `value`.
#[doc(alias = "ext.markdownit.get_meta_list")]
pub fn meta_list_of(handle: impl Operand) -> Result<List> {
    let entries = entries_of(&document(&handle.operand())?.metas).into_iter();
    Ok(entries.map(|(name, value)| Object::from([(&NAME, name), (&VALUE, value)]).into()).collect())
}
