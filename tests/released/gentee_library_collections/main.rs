//! Arrays, maps, sets and buffers, and the errors that they raise.

use std::process::ExitCode;

use rustward_gentee::*;

fn script() -> Result<()> {
    let names = List::from([Str::from("pear"), "apple".into(), "fig".into()]);
    print_line(&[&sort_strings(&names), &names.slice(1, 0)?]);
    names.append_all(&names);
    print_line(&[&names.reverse()]);

    let stock = Map::<i64>::new()
        .with(&Str::from("b"), 2)
        .with(&Str::from("a"), 1)
        .with(&Str::from("c"), 3);
    stock.set(&Str::from("d"), stock.entry(&Str::from("d")) + 4);
    stock.remove(&Str::from("a"));
    print_line(&[&stock, &stock.key_at(1)?, &stock.has_key(&Str::from("a")), &stock.length()]);

    let primes = Set::from_list(&List::from([2_i64, 3, 5, 70]))?;
    primes.toggle(3)?;
    print_line(&[
        &primes.members(),
        &primes.length(),
        &primes.get(5)?,
        &primes.get(1000)?,
        &primes.exclude(70)?.to_text(),
    ]);
    print_line(&[
        &Set::from_text("0110")?.union(&Set::from_text("0011")?).members(),
        &Set::from_text("0110")?.intersection(&Set::from_text("0011")?).members(),
        &primes.complement().members().length(),
    ]);

    let bytes: Buffer = Buffer::new();
    bytes.push_byte(1)?;
    bytes.push_str(&Str::from("ab"));
    bytes.push_char('é');
    bytes.append_all(&bytes);
    print_line(&[
        &bytes,
        &to_hex(&bytes.part(1, 2)?),
        &to_base64(&bytes),
        &from_base64("aGk=")?.to_text(),
    ]);
    print_line(&[&bytes.remove(3, 99)?.insert(1, &from_hex("ff00")?)?]);
    print_line(&[
        &bytes.write_at(4, &Buffer::from_text(&Str::from("xyz")))?,
        &Buffer::from_text(&Str::from("")).push_int(-2).int_at(0)?,
    ]);

    for attempt in 1_i64..=6 {
        if let Err(error) = rustward_gentee::attempt(|| {
            match attempt {
                1 => {
                    names.get(6)?;
                }
                2 => {
                    stock.get(&Str::from("z"))?;
                }
                3 => {
                    bytes.set(0, 256)?;
                }
                4 => {
                    names.slice(0, 7)?;
                }
                5 => {
                    from_hex("abc")?;
                }
                6 => {
                    assign(&names, &names)?;
                }
                _ => {}
            }
            Ok(())
        }) {
            let err = caught(error);
            print_line(&[&err.id(), &err.text()]);
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
