//! A calculator: tokenizer, recursive descent parser and evaluator.

use std::process::ExitCode;

use rustward_ox::*;

static ADD: Key = Key::new("add");
static ARG: Key = Key::new("arg");
static GET: Key = Key::new("get");
static KIND: Key = Key::new("kind");
static LEFT: Key = Key::new("left");
static LOOKUP_CHAR: Key = Key::new("lookup_char");
static NAME: Key = Key::new("name");
static OP: Key = Key::new("op");
static RIGHT: Key = Key::new("right");
static TEXT: Key = Key::new("text");
static VALUE: Key = Key::new("value");

struct Parser {
    tokens: List,
    pos: Slot<f64>,
}

trace!(Parser: tokens);

impl Parser {
    fn peek(&self) -> Result<Value> {
        self.tokens.item_at(self.pos.get())
    }

    /// Take the next token if it is this operator.
    fn accept(&self, op: &Str) -> Result<bool> {
        let t = self.peek()?;
        if t.get(&KIND)?.equals("op") && t.get(&TEXT)?.equals(op) {
            self.pos.set(self.pos.get() + 1.0);
            return Ok(true);
        }
        Ok(false)
    }

    fn primary(&self) -> Result<Value> {
        if self.accept(&Str::from("-"))? {
            return Ok(Object::new().with(&KIND, "neg").with(&ARG, self.primary()?).into());
        }
        if self.accept(&Str::from("("))? {
            let inner = self.sum()?;
            if !self.accept(&Str::from(")"))? {
                return Err(Error::new(global::syntax_error("missing )")?));
            }
            return Ok(inner);
        }
        let t = self.peek()?;
        self.pos.set(self.pos.get() + 1.0);
        let subject = t.get(&KIND)?;
        if subject.equals("num") {
            Ok(Object::new().with(&KIND, "lit").with(&VALUE, t.get(&VALUE)?).into())
        } else if subject.equals("name") {
            if self.accept(&Str::from("="))? {
                return Ok(Object::new()
                    .with(&KIND, "assign")
                    .with(&NAME, t.get(&TEXT)?)
                    .with(&ARG, self.sum()?)
                    .into());
            }
            Ok(Object::new().with(&KIND, "var").with(&NAME, t.get(&TEXT)?).into())
        } else {
            Err(Error::new(global::syntax_error(
                Str::from("unexpected ") + t.get(&KIND)?.to_text()?,
            )?))
        }
    }

    fn product(&self) -> Result<Value> {
        let mut left = self.primary()?;
        loop {
            let op = self.peek()?.get(&TEXT)?;
            if !self.accept(&Str::from("*"))? && !self.accept(&Str::from("/"))? {
                return Ok(left);
            }
            left = Object::new()
                .with(&KIND, "bin")
                .with(&OP, op)
                .with(&LEFT, left)
                .with(&RIGHT, self.primary()?)
                .into();
        }
    }

    fn sum(&self) -> Result<Value> {
        let mut left = self.product()?;
        loop {
            let op = self.peek()?.get(&TEXT)?;
            if !self.accept(&Str::from("+"))? && !self.accept(&Str::from("-"))? {
                return Ok(left);
            }
            left = Object::new()
                .with(&KIND, "bin")
                .with(&OP, op)
                .with(&LEFT, left)
                .with(&RIGHT, self.product()?)
                .into();
        }
    }
}

/// Split a line into tokens.
fn tokenize(src: &Str) -> Result<List> {
    let tokens: List = List::new();
    let mut pos = 0.0;
    while pos < src.length() {
        let c = src.char_at(pos);
        let start = pos;
        if chars::is_space(or_zero(c))? {
            pos += 1.0;
        } else if chars::is_digit(or_zero(c))? {
            while pos < src.length()
                && (chars::is_digit(or_zero(src.char_at(pos)))?
                    || src.char_at(pos).equals(character_code('.')))
            {
                pos += 1.0;
            }
            tokens.push(
                Object::new()
                    .with(&KIND, "num")
                    .with(&VALUE, global::number(src.slice(start, pos).to_number()?))
                    .into(),
            );
        } else if chars::is_letter(or_zero(c))? {
            while pos < src.length() && chars::is_alphanumeric(or_zero(src.char_at(pos)))? {
                pos += 1.0;
            }
            tokens
                .push(Object::new().with(&KIND, "name").with(&TEXT, src.slice(start, pos)).into());
        } else if Str::from("+-*/()=")
            .call_method(&LOOKUP_CHAR, &[c.into()])?
            .greater_or_equal(0.0)?
        {
            pos += 1.0;
            tokens.push(Object::new().with(&KIND, "op").with(&TEXT, src.slice(start, pos)).into());
        } else {
            return Err(Error::new(global::syntax_error(
                Str::from("unexpected character at ") + number_text(pos),
            )?));
        }
    }
    tokens.push(Object::new().with(&KIND, "end").into());
    Ok(tokens)
}

fn new_parser(tokens: &List) -> Gc<Parser> {
    Gc::new(Parser { tokens: tokens.clone(), pos: Slot::new(0.0) })
}

/// Work out a tree's value.
fn evaluate(node: &Value, env: &Value) -> Result<Value> {
    let subject = node.get(&KIND)?;
    if subject.equals("lit") {
        return node.get(&VALUE);
    } else if subject.equals("neg") {
        return Ok(evaluate(&node.get(&ARG)?, env)?.negate()?.into());
    } else if subject.equals("var") {
        let v = env.call_method(&GET, &[node.get(&NAME)?])?;
        if v.is_null() {
            return Err(Error::new(global::reference_error(
                node.get(&NAME)?.to_text()? + " is not defined",
            )?));
        }
        return Ok(v);
    } else if subject.equals("assign") {
        let v = evaluate(&node.get(&ARG)?, env)?;
        env.call_method(&ADD, &[node.get(&NAME)?, v.clone()])?;
        return Ok(v);
    } else if subject.equals("bin") {
        let a = evaluate(&node.get(&LEFT)?, env)?;
        let b = evaluate(&node.get(&RIGHT)?, env)?;
        let subject = node.get(&OP)?;
        if subject.equals("+") {
            return a.add(&b);
        } else {
            return Ok((if subject.equals("-") {
                Some(a.sub(&b)?)
            } else if subject.equals("*") {
                Some(a.mul(&b)?)
            } else if subject.equals("/") {
                Some(a.div(&b)?)
            } else {
                None::<f64>
            })
            .into());
        }
    }
    Ok(Value::Null)
}

fn script() -> Result<()> {
    let env = global::dict();
    for line in List::from([
        Str::from("1 + 2 * 3"),
        "r = 2.5".into(),
        "area = 3.14 * r * r".into(),
        "-(area - 1) / 2".into(),
        "(1 + 2".into(),
        "x + 1".into(),
        "2 $ 3".into(),
    ])
    .items()
    {
        if let Err(error) = attempt(|| {
            let tree = new_parser(&tokenize(&line)?).sum()?;
            io::puts(line.clone() + " -> " + evaluate(&tree, &env)?.to_text()? + "\n");
            Ok(())
        }) {
            let e = caught(&error);
            io::puts(line + " !! " + e.to_text()? + "\n");
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
