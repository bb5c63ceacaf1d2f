//! A ledger that applies a batch of transfers, with events and an audit trail.

use std::process::ExitCode;

use rustward_wallaby::*;

static EVENTS: Global<Gc<Emitter>> = Global::new();
static ACCOUNTS: Global<Value> = Global::new();

static AMOUNT: Key = Key::new("amount");
static BALANCE: Key = Key::new("balance");
static CODE: Key = Key::new("code");
static DONE: Key = Key::new("done");
static FAILURES: Key = Key::new("failures");
static FROM: Key = Key::new("from");
static ID: Key = Key::new("id");
static MESSAGE: Key = Key::new("message");
static NOTE: Key = Key::new("note");
static OVERDRAFT: Key = Key::new("overdraft");
static OWNER: Key = Key::new("owner");
static TO: Key = Key::new("to");
static VOLUME: Key = Key::new("volume");

#[derive(Default)]
struct Emitter {
    on: Closure<(Str, Value), ()>,
    emit: Closure<(Str, Value), ()>,
}

trace!(Emitter: on, emit);

/// A minimal event emitter.
fn make_emitter() -> Gc<Emitter> {
    let listeners = Value::from(Object::new());
    Gc::new(Emitter {
        on: Closure::capturing(
            (listeners.clone(),),
            |(listeners,), (name, listener): (Str, Value)| {
                listeners.set_at(
                    &name,
                    ({
                        let value = listeners.get_at(&name)?;
                        if value.is_success() { value } else { Value::from(List::<Value>::new()) }
                    })
                    .to_items()?
                    .copied()
                    .extended(&List::from([listener])),
                )?;
                Ok(())
            },
        ),
        emit: Closure::capturing(
            (listeners.clone(),),
            |(listeners,), (name, event): (Str, Value)| {
                let value = listeners.get_at(&name)?;
                array::for_each(
                    &(if value.is_success() { value } else { Value::from(List::<Value>::new()) })
                        .expect_array()?,
                    |listener, _| {
                        listener.call(from_ref(&event))?;
                        Ok(())
                    },
                )?;
                Ok(())
            },
        ),
    })
}

fn open_account(id: &Str, owner: &Str, options: &Value) -> Result<()> {
    let source = if options.is_success() { options.clone() } else { Value::from(Object::new()) };
    let balance = source.get(&BALANCE)?;
    let overdraft = source.get(&OVERDRAFT)?;
    ACCOUNTS.get().set_at(
        id,
        Object::new()
            .with(&ID, id)
            .with(&OWNER, owner)
            .with(&BALANCE, if balance.is_success() { balance } else { Value::from(0.0) })
            .with(&OVERDRAFT, if overdraft.is_success() { overdraft } else { Value::from(0.0) }),
    )?;
    Ok(())
}

fn find_account(id: &Value) -> Result<Value> {
    let account = ACCOUNTS.get().get_at(id)?;
    if account.is_null() {
        return Err(Error::new(
            Object::new()
                .with(&CODE, "NO_ACCOUNT")
                .with(&MESSAGE, Str::from("unknown account ") + id.to_text()),
        ));
    }
    Ok(account)
}

/// Moves money, or throws and changes nothing.
fn transfer(request: &Value) -> Result<()> {
    let from = request.get(&FROM)?;
    let to = request.get(&TO)?;
    let amount = request.get(&AMOUNT)?;
    let source = find_account(&from)?;
    let target = find_account(&to)?;
    if amount.at_most(0.0) {
        return Err(Error::new(
            Object::new().with(&CODE, "BAD_AMOUNT").with(&MESSAGE, "the amount must be positive"),
        ));
    }
    if source.get(&BALANCE)?.add(source.get(&OVERDRAFT)?).less(&amount) {
        return Err(Error::new(
            Object::new()
                .with(&CODE, "NO_FUNDS")
                .with(&MESSAGE, source.get(&OWNER)?.to_text() + " cannot pay " + amount.to_text()),
        ));
    }
    source.set(&BALANCE, source.get(&BALANCE)?.to_number() - amount.to_number())?;
    target.set(&BALANCE, target.get(&BALANCE)?.add(&amount))?;
    EVENTS.get().emit.call((
        "moved".into(),
        Object::new()
            .with(&FROM, from)
            .with(&TO, to)
            .with(&AMOUNT, amount)
            .with(&NOTE, request.get(&NOTE)?)
            .into(),
    ))?;
    Ok(())
}

fn run_batch(json: &Str) -> Result<Value> {
    let mut done = 0.0;
    let failures = Value::from(Object::new());
    let outcome = guarded(|| -> Result<Value> {
        array::for_each(&parse_json(json)?.expect_array()?, |request, _| {
            if let Err(error) = attempt(|| {
                transfer(&request)?;
                done += 1.0;
                Ok(())
            }) {
                let e = error.into_value();
                failures.set_at(
                    e.get(&CODE)?,
                    ({
                        let value = failures.get_at(e.get(&CODE)?)?;
                        if value.is_success() { value } else { Value::from(0.0) }
                    })
                    .add(1.0),
                )?;
                info(Str::from("rejected: ") + e.get(&MESSAGE)?.to_text());
            }
            Ok(())
        })?;
        Ok(Object::new().with(&DONE, done).with(&FAILURES, &failures).into())
    });
    info("batch closed");
    outcome
}

fn script() -> Result<()> {
    EVENTS.set(make_emitter());
    ACCOUNTS.set(Object::new().into());

    let audit: List<Str> = List::new();
    let volume = Shared::new(Value::from(0.0));
    EVENTS.get().on.call((
        "moved".into(),
        Function::capturing((audit.clone(),), |(audit,), [e]| {
            Ok(array::push(
                audit,
                Str::template(
                    "{}->{} {}{}",
                    [
                        e.get(&FROM)?.to_text(),
                        e.get(&TO)?.to_text(),
                        e.get(&AMOUNT)?.to_text(),
                        if e.get(&NOTE)?.is_success() {
                            Str::from(" (") + e.get(&NOTE)?.to_text() + ")"
                        } else {
                            Str::new()
                        },
                    ],
                ),
            )
            .into())
        })
        .into(),
    ))?;
    EVENTS.get().on.call((
        "moved".into(),
        Function::capturing((volume.clone(),), |(volume,), [e]| {
            volume.set(volume.get().add(e.get(&AMOUNT)?));
            Ok(UNDEFINED)
        })
        .into(),
    ))?;

    open_account(
        &Str::from("a1"),
        &Str::from("Ada"),
        &Value::from(Object::new().with(&BALANCE, 100.0)),
    )?;
    open_account(
        &Str::from("b2"),
        &Str::from("Bob"),
        &Value::from(Object::new().with(&BALANCE, 20.0).with(&OVERDRAFT, 50.0)),
    )?;
    open_account(&Str::from("c3"), &Str::from("Cy"), &UNDEFINED)?;

    let result = run_batch(&Str::from(
        "[\n  {\"from\": \"a1\", \"to\": \"b2\", \"amount\": 30.5, \"note\": \"rent\"},\n  {\"from\": \"b2\", \"to\": \"c3\", \"amount\": 90},\n  {\"from\": \"c3\", \"to\": \"zz\", \"amount\": 1},\n  {\"from\": \"a1\", \"to\": \"c3\", \"amount\": 500},\n  {\"from\": \"b2\", \"to\": \"a1\", \"amount\": 11}\n]",
    ))?;

    info(array::join(&audit, "\n"));
    let ranked = array::sort_by(
        &array::map(&keys(ACCOUNTS.get())?, |id, _| ACCOUNTS.get().get_at(&id))?,
        |a, b| Ok(b.get(&BALANCE)?.to_number() - a.get(&BALANCE)?.to_number()),
    )?;
    let mut i = 0.0;
    while i < len(&ranked) {
        let source = ranked.item(i);
        let owner = source.get(&OWNER)?;
        let balance = source.get(&BALANCE)?;
        info(
            Str::of(decimal(i + 1.0))
                + ". "
                + string::pad_end(&owner.expect_text()?, 5.0, None)?
                + string::pad_start(&number::to_fixed(balance.to_number(), 2.0)?, 8.0, None)?,
        );
        i += 1.0;
    }
    info(stringify_json(result.to_map().merged(Object::new().with(&VOLUME, volume.get())))?);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
