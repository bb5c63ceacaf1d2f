//! `xml/xml_input`: the scanner under upstream's XML library, which is itself written in OX.

mod characters;
mod scanner;
mod source;

use self::characters::is_name_character;
use self::scanner::Scanner;
use crate::input_text::InputText;
use crate::internal::*;

static MODULE: Builtin =
    Builtin::new(|| Definition::module().constant("XmlInput", xml_input_class()));

static XML_INPUT: Builtin = Builtin::new(|| {
    Definition::class("XmlInput")
        .function("from_file", |call| Ok(scanning(InputText::of_file(&call.text(0)?)?, call)))
        .function("from_str", |call| Ok(scanning(InputText::of_text(call.text(0)?), call)))
        .function("is_nm_token", |call| Ok(is_name_token(&call.text(0)?)))
        .method("get_char", |call| this(call)?.next_character(call.value(0).is_truthy()).map(code))
        .method("get_char_ns", |call| {
            this(call)?.next_after_space(call.value(0).is_truthy()).map(code)
        })
        .method("unget_char", |call| {
            let character = u32::try_from(to_i32(call.number(0)?)?).ok().and_then(char::from_u32);
            this(call).map(|scanner| scanner.put_back(character))
        })
        .method("eatup_space", |call| this(call)?.skip_space())
        .method("eatup_chars", |call| this(call)?.skip_past(call.text(0)?.as_str()))
        .method("get_name", |call| this(call)?.name())
        .method("get_nm_token", |call| this(call)?.name_token())
        .method("get_str", |call| this(call)?.quoted())
        .method("get_chars", |call| this(call)?.character_data())
        .method("get_pi_data", |call| this(call)?.instruction_data())
        .method("get_loc", |call| Ok(this(call)?.current_location()))
        .method("get_text_loc", |call| Ok(this(call)?.text_location()))
        .method("set_resolve_pe", |call| {
            this(call).map(|scanner| scanner.expand_parameters(call.value(0).is_truthy()))
        })
        .method("$close", |call| this(call).map(Scanner::close))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `XmlInput`.
#[doc(alias = "XmlInput")]
pub fn xml_input_class() -> Value {
    XML_INPUT.value()
}

/// Whether the text is one or more of the characters of XML names.
#[doc(alias = "XmlInput.is_nm_token()")]
pub fn is_name_token(text: &Str) -> bool {
    str::from_utf8(text.as_bytes())
        .is_ok_and(|text| !text.is_empty() && text.chars().all(is_name_character))
}

fn scanning(input: InputText, call: Call) -> Object {
    XML_INPUT.instance_with(Scanner::new(input, call.value(1).clone()))
}

fn this(call: Call<'_>) -> Result<&Scanner> {
    call.state()
}

/// A character as a script sees it, with -1 for the end.
fn code(character: Option<char>) -> f64 {
    character.map_or(-1.0, |character| u32::from(character).into())
}
