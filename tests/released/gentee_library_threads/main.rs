use std::process::ExitCode;

use rustward_gentee::*;

/// Threads get copies of their arguments and share only the context.
#[derive(Default)]
struct Job {
    name: Slot<Str>,
    parts: Slot<Map<List<i64>>>,
}

trace!(Job);
record!(Job, "job", name: "name", parts: "parts");

#[derive(Default)]
struct ThreadArguments {
    mine: Slot<Gc<Job>>,
    by: Slot<Closure<(List<i64>,), i64>>,
}

trace!(ThreadArguments: by);
record!(ThreadArguments, "thread_arguments", mine: "mine", by: "by");

fn total(numbers: &List<i64>) -> Result<i64> {
    let mut sum: i64 = 0;
    for number in numbers.items() {
        checkpoint()?;
        sum += number;
    }
    Ok(sum)
}

fn script() -> Result<()> {
    let work = Gc::new(Job {
        name: Slot::new("first".into()),
        parts: Slot::new(Map::<List<i64>>::new().with(&Str::from("a"), List::from([1, 2, 3]))),
    });
    let worker = go_with(
        &Gc::new(ThreadArguments {
            mine: Slot::new(work.clone()),
            by: Slot::new(Closure::plain(|(numbers,): (List<i64>,)| total(&numbers))),
        }),
        |arguments| {
            let mine = arguments.mine.get();
            let by = arguments.by.get();
            mine.parts.get().entry(&Str::from("a")).push(4);
            context_set_int("sum", by.call((mine.parts.get().get(&Str::from("a"))?,))?)?;
            Ok(())
        },
    )?;
    worker.join()?;
    print_line(&[&work, &context_get("sum")?]);

    context_set_int("count", 0)?;
    wait_group(4)?;
    for i in 1_i64..=4 {
        checkpoint()?;
        go_with(&i, |step| {
            for _round in 1_i64..=50 {
                checkpoint()?;
                lock()?;
                context_set_int("count", parse_int(&context_get("count")?)? + step)?;
                unlock();
            }
            wait_done()?;
            Ok(())
        })?;
    }
    wait_all()?;
    print_line(&[&context_get("count")?]);

    let endless = go(|| -> Result<()> {
        loop {
            checkpoint()?;
            sleep_for(1)?;
        }
    })?;
    endless.pause()?;
    endless.unpause()?;
    endless.cancel()?;
    endless.join()?;

    go(|| {
        sleep_for(20)?;
        print_line(&[&"the result waits for this line"]);
        Ok(())
    })?;
    print_result(&Str::from("done"));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
