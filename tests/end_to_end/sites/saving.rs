//! No update is lost, and no file is ever half written.

use std::collections::BTreeSet;
use std::sync::mpsc;
use std::time::Duration;
use std::{io, thread};

use rustward_tests::{Sandbox, Server};

use super::{serving, with_site};

fn add(server: &Server, path: &str, item: &str) -> io::Result<()> {
    let response = server.connect()?.ask(&format!("POST {path}"), &[], item)?;
    assert_eq!((response.status, &*response.body), (200, "saved"));
    Ok(())
}

fn saved(user: &Sandbox) -> Vec<String> {
    serde_json::from_str(&user.read("site/docs/saved/list.json")).unwrap()
}

#[test]
fn saves_at_once_lose_nothing_across_two_processes() {
    let user = with_site("flat");
    let servers = [(); 2].map(|()| Server::start(&mut serving(&user)));
    let items = Vec::from_iter((0..200).map(|number| number.to_string()));
    thread::scope(|scope| {
        for (index, item) in items.iter().enumerate() {
            let path = ["/add", "/add-to-what-the-router-read"][index / 2 % 2];
            let server = &servers[index % 2];
            scope.spawn(move || add(server, path, item).unwrap());
        }
    });
    assert_eq!(saved(&user).len(), items.len());
    assert_eq!(BTreeSet::from_iter(saved(&user)), BTreeSet::from_iter(items));
}

#[test]
fn a_killed_server_leaves_whole_files_with_all_that_it_confirmed() {
    let (user, mut confirmed) = (with_site("flat"), Vec::new());
    for round in 0..8 {
        let (server, (confirm, confirmations)) =
            (Server::start(&mut serving(&user)), mpsc::channel());
        thread::scope(|scope| {
            for client in 0..4 {
                let (server, confirm) = (&server, confirm.clone());
                let items = (0..).map(move |count| format!("{round} {client} {count:4000}"));
                let added = items.take_while(|item| add(server, "/add", item).is_ok());
                scope.spawn(move || added.for_each(|item| confirm.send(item).unwrap()));
            }
            confirmed.extend(confirmations.recv_timeout(Duration::from_secs(120)));
            thread::sleep(Duration::from_millis(3 * round));
            server.signal("KILL");
        });
        confirmed.extend(confirmations.try_iter());
        let saved = saved(&user);
        assert!(confirmed.iter().all(|item| saved.contains(item)));
    }
}
