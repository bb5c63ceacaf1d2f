//! Markdown to HTML, and what can be said about the document.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use super::links;
use crate::{Key, Object, Value};

static ALT: Key = Key::new("alt");
static DESCRIPTION: Key = Key::new("description");
static IMAGE: Key = Key::new("image");
static SRC: Key = Key::new("src");
static TITLE: Key = Key::new("title");
static VIDEO: Key = Key::new("video");
static YOUTUBE_ID: Key = Key::new("youtubeID");

/// The HTML, and a map with those of `title`, `description`, `image` and `video` that there are.
pub(super) fn render(source: &str) -> (String, Object) {
    let (events, video) = safe_events(source);
    let first = |is_wanted: fn(&Tag<'_>) -> bool| {
        let starts = events.iter().enumerate();
        let starts =
            starts.filter(|(_, event)| matches!(event, Event::Start(tag) if is_wanted(tag)));
        starts.map(|(index, _)| text_within(&events[index..])).find(|text| !text.is_empty())
    };
    let image = events.iter().enumerate().find_map(|(index, event)| {
        let Event::Start(Tag::Image { dest_url, .. }) = event else { return None };
        let (src, alt) = (links::for_attribute(dest_url), text_within(&events[index..]));
        Some(Object::from([(&SRC, src.into()), (&ALT, alt.into())]))
    });
    let facts: [(&Key, Value); 4] = [
        (&TITLE, first(|tag| matches!(tag, Tag::Heading { .. })).into()),
        (&DESCRIPTION, first(|tag| matches!(tag, Tag::Paragraph)).into()),
        (&IMAGE, image.into()),
        (&VIDEO, video.map(|id| Object::from([(&YOUTUBE_ID, id.into())])).into()),
    ];
    let metas = Object::new();
    for (key, value) in facts.into_iter().filter(|(_, value)| !value.is_null()) {
        metas.put(key, value);
    }

    let mut output = String::with_capacity(source.len() * 3 / 2);
    html::push_html(&mut output, events.into_iter());
    (output, metas)
}

/// The document with its raw HTML and its dangerous links as text, and its first video.
fn safe_events(source: &str) -> (Vec<Event<'_>>, Option<String>) {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let mut parsed = Parser::new_ext(source, options).into_offset_iter();
    let (mut events, mut first_video) = (Vec::with_capacity(source.len() / 16), None);
    while let Some((event, range)) = parsed.next() {
        let written = &source[range];
        let replacement = match &event {
            Event::Start(Tag::Link { dest_url, .. })
                if written.starts_with("[youtube](")
                    && let Some(id) = links::youtube_id(dest_url)
                    && take_at_sign(&mut events) =>
            {
                first_video.get_or_insert_with(|| id.to_owned());
                Event::InlineHtml(player(id).into())
            }
            Event::Start(Tag::Link { dest_url, .. }) if !links::is_safe(dest_url) => {
                Event::Text(written.into())
            }
            Event::Start(Tag::Image { dest_url, .. }) if !links::is_safe_picture(dest_url) => {
                Event::Text(written.into())
            }
            _ => {
                events.push(without_html(event));
                continue;
            }
        };
        events.push(replacement);
        let mut depth = 1;
        parsed.find(|(inner, _)| {
            depth += nesting(inner);
            depth == 0
        });
    }
    (events, first_video)
}

fn without_html(event: Event<'_>) -> Event<'_> {
    match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        other => other,
    }
}

/// Removes the `@` that the text so far ends with, if it does.
fn take_at_sign(events: &mut [Event<'_>]) -> bool {
    let Some(Event::Text(text)) = events.last_mut() else { return false };
    let Some(before) = text.strip_suffix('@') else { return false };
    *text = before.to_owned().into();
    true
}

fn player(id: &str) -> String {
    format!(
        "<iframe class=\"youtube-player\" title=\"Video\" width=\"640\" height=\"390\" \
        src=\"https://www.youtube.com/embed/{id}\" style=\"border: 0; max-width: 100%\" \
        allowfullscreen></iframe>"
    )
}

fn nesting(event: &Event<'_>) -> isize {
    match event {
        Event::Start(_) => 1,
        Event::End(_) => -1,
        _ => 0,
    }
}

/// The words of the element that `events` starts with, apart from those of pictures in it.
fn text_within(events: &[Event<'_>]) -> String {
    let (mut text, mut depth, mut pictures) = (String::new(), 1, 0);
    for event in &events[1..] {
        depth += nesting(event);
        match event {
            _ if depth == 0 => break,
            Event::Start(Tag::Image { .. }) => pictures += 1,
            Event::End(TagEnd::Image) => pictures -= 1,
            _ if pictures > 0 => {}
            Event::Text(words) | Event::Code(words) => text += words,
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    text.trim().to_owned()
}
