//! Reads JSON. Comments, bare names, missing or trailing commas, and all of OX's literals are
//! accepted, as upstream accepts them; that is why no JSON crate can do this.

use crate::input_text::InputText;
use crate::internal::*;
use crate::tokens::{Fault, Token, Tokens};

/// The value that the text starts with. As upstream, it tells standard error where a fault lies.
pub(crate) fn read(input: &InputText) -> Result<Value> {
    let bytes = input.text.as_bytes();
    let mut tokens = Tokens::new(bytes);
    let outcome = tokens.read().and_then(|first| value(first, &mut tokens));
    let fault = match (str::from_utf8(&bytes[..tokens.offset()]), outcome) {
        (Ok(_), Ok(value)) => return Ok(value),
        (Ok(_), Err(fault)) => fault,
        (Err(error), _) => Fault { offset: error.valid_up_to(), message: "illegal character" },
    };
    input.complain(fault.offset, fault.message);
    Err(SYNTAX_ERROR.raise("parse JSON failed"))
}

fn value(first: Token<'_>, tokens: &mut Tokens<'_>) -> Result<Value, Fault> {
    match first {
        Token::Number(number) => Ok(number.into()),
        Token::Text(text) => Ok(text.into()),
        Token::Sign(b'[' | b'{') if stack_is_low() => {
            Err(tokens.fault("this is nested too deeply"))
        }
        Token::Sign(b'[') => array(tokens).map(Value::List),
        Token::Sign(b'{') => object(tokens).map(Value::Object),
        Token::Sign(b'+') => magnitude(tokens).map(Value::Number),
        Token::Sign(b'-') => magnitude(tokens).map(|number| Value::Number(-number)),
        Token::Word(b"null") => Ok(Value::Null),
        Token::Word(b"true") => Ok(true.into()),
        Token::Word(b"false") => Ok(false.into()),
        Token::Word(b"NaN") => Ok(f64::NAN.into()),
        Token::Word(b"Infinity") => Ok(f64::INFINITY.into()),
        _ => Err(tokens.fault("expected a value")),
    }
}

fn magnitude(tokens: &mut Tokens<'_>) -> Result<f64, Fault> {
    match tokens.read()? {
        Token::Number(number) => Ok(number),
        // The writer gives `-Infinity`.
        Token::Word(b"Infinity") => Ok(f64::INFINITY),
        _ => Err(tokens.fault("expected a number")),
    }
}

/// The token after an item and any comma.
fn after_item<'a>(tokens: &mut Tokens<'a>) -> Result<Token<'a>, Fault> {
    match tokens.read()? {
        Token::Sign(b',') => tokens.read(),
        other => Ok(other),
    }
}

fn array(tokens: &mut Tokens<'_>) -> Result<List, Fault> {
    let (mut items, mut next) = (Vec::new(), tokens.read()?);
    while next != Token::Sign(b']') {
        items.push(value(next, tokens)?);
        next = after_item(tokens)?;
    }
    Ok(items.into())
}

fn object(tokens: &mut Tokens<'_>) -> Result<Object, Fault> {
    let (object, mut next) = (Object::new(), tokens.read()?);
    loop {
        let name = match next {
            Token::Sign(b'}') => return Ok(object),
            Token::Text(name) => name,
            Token::Word(name) if !matches!(name, b"null" | b"true" | b"false") => {
                Str::from_bytes(name)
            }
            _ => return Err(tokens.fault("expected a property name")),
        };
        if tokens.read()? != Token::Sign(b':') {
            return Err(tokens.fault("expected `:`"));
        }
        object.put_at(&name.into(), value(tokens.read()?, tokens)?);
        next = after_item(tokens)?;
    }
}
