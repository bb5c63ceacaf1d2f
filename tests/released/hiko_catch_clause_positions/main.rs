use std::process::ExitCode;

use rustward_hiko::*;

fn check(n: i64, bad: i64) -> Result<bool> {
    if n == bad {
        return Err(raise("left"));
    }
    if n == int::negate(bad) {
        return Err(raise("right"));
    }
    Ok(false)
}

fn counted(n: i64) -> Result<i64> {
    check(n, 2)?;
    Ok(n)
}

fn inner() -> Result<()> {
    match attempt(|| -> Result<()> { Err(raise("both")) }) {
        Ok(_) => unreachable!(),
        Err(error) => {
            if is_error(&error, "right") {
                print("not reached");
            } else {
                return Err(error);
            }
        }
    }
    Ok(())
}

fn outer() -> Result<()> {
    if let Err(error) = attempt(|| {
        inner()?;
        Ok(())
    }) {
        if is_error(&error, "other") || is_error(&error, "both") {
            print("passing it on");
            return Err(error);
        } else {
            return Err(error);
        }
    }
    Ok(())
}

/// This handles all that `outer` can throw, so it needs no guard itself.
fn complete() -> Result<()> {
    if let Err(error) = attempt(|| {
        outer()?;
        Ok(())
    }) {
        if is_error(&error, "base")
            || is_error(&error, "left")
            || is_error(&error, "right")
            || is_error(&error, "both")
        {
            print("by its grandparent");
        } else {
            return Err(error);
        }
    }
    Ok(())
}

#[allow(clippy::needless_late_init, reason = "the script assigns it later")]
fn script() -> Result<()> {
    // A clause before `elif` covers the condition above it, and those at the end cover them all.
    'outer: for n in array::items(&List::from([1_i64, -1, 2, 3])) {
        let error: Error;
        'handled: {
            'failed: {
                let holds: bool = match attempt(|| check(n, 1)) {
                    Ok(value) => value,
                    Err(error_2) => {
                        if is_error(&error_2, "left") || is_error(&error_2, "both") {
                            print("first condition");
                            continue 'outer;
                        } else {
                            error = error_2;
                            break 'failed;
                        }
                    }
                };
                if holds {
                    print("not reached");
                } else {
                    let holds: bool = match attempt(|| check(n, 2)) {
                        Ok(value) => value,
                        Err(caught) => {
                            error = caught;
                            break 'failed;
                        }
                    };
                    if holds {
                        print("not reached");
                    } else {
                        print("neither");
                    }
                }
                break 'handled;
            }
            if is_error(&error, "base")
                || is_error(&error, "left")
                || is_error(&error, "right")
                || is_error(&error, "both")
            {
                print("any condition");
            } else {
                trap(error);
            }
        }
        print(&(Str::from("after ") + n));
    }

    for start in array::items(&List::from([0_i64, 2, 3])) {
        'handled: {
            'failed: {
                let mut i: i64 = match attempt(|| counted(start)) {
                    Ok(value) => value,
                    Err(_) => {
                        break 'failed;
                    }
                };
                loop {
                    let holds: bool = match attempt(|| Ok(counted(int::subtract(i, 2))? < 9)) {
                        Ok(value) => value,
                        Err(_) => {
                            break 'failed;
                        }
                    };
                    if !holds {
                        print("not reached");
                        break;
                    }
                    print(&(Str::from("round ") + i));
                    match attempt(|| counted(int::add(i, 1))) {
                        Ok(value) => i = value,
                        Err(_) => {
                            break 'failed;
                        }
                    }
                }
                break 'handled;
            }
            print(&(Str::from("header failed from ") + start));
        }
    }

    'handled: {
        let end: i64 = match attempt(|| counted(2)) {
            Ok(value) => value,
            Err(error) => {
                if is_error(&error, "left") || is_error(&error, "both") {
                    print("range");
                } else {
                    trap(error);
                }
                break 'handled;
            }
        };
        for _i in 0..end {
            print("not reached");
        }
    }

    complete()?;
    let result: Value = match attempt(|| Ok(counted(2)?.into())) {
        Ok(value) => value,
        Err(_) => {
            let result_2: Value = match attempt(|| Ok(counted(-2)?.into())) {
                Ok(value) => value,
                Err(_) => "last resort".into(),
            };
            result_2
        }
    };
    print(&value::text(&result));
    let result: i64 = match attempt(|| counted(5)) {
        Ok(value) => value,
        Err(error) => {
            trap(error);
        }
    };
    print(&int::text(result).to_string());
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
