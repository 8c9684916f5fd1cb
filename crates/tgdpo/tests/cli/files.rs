//! What `-o` does to the file that it names.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Output};

use super::{FIGURE_1, GROW, command, finish, tgr};

/// Runs a script in which `$0` is `tgr`.
fn shell(folder: &Path, script: &str) -> Output {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_tgr")]).current_dir(folder).output().unwrap()
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_stream_is_written_where_the_shell_left_it() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, result) = (folder.path(), tgr("rewrite -", FIGURE_1).1);
    fs::write(folder.join("x.tg"), FIGURE_1).unwrap();
    symlink("/dev/stdout", folder.join("link")).unwrap();
    for (path, stream) in [("/dev/stdout", 1), ("/dev/fd/1", 1), ("link", 1), ("/dev/fd/5", 5)] {
        let script = format!(
            "{{ echo first >&{stream}; \"$0\" rewrite x.tg -o {path}; echo last >&{stream}; }} {stream}> out"
        );
        assert!(shell(folder, &script).status.success());
        assert_eq!(read(folder, "out"), format!("first\n{result}last\n"), "{path}");
    }
}

#[test]
fn a_file_keeps_its_links_owner_and_mode() {
    let result = tgr("rewrite -", FIGURE_1).1;
    for (old, has_link) in [("short", true), (&"long".repeat(1000), true), ("short", false)] {
        let folder = tempfile::tempdir().unwrap();
        let (folder, file) = (folder.path(), folder.path().join("a.tg"));
        fs::write(&file, old).unwrap();
        // Only root can give a file away. For others the owner is trivially kept.
        _ = chown(&file, Some(1234), Some(5678));
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        let names = &["a.tg", "other"][..1 + usize::from(has_link)];
        names[1..].iter().for_each(|name| fs::hard_link(&file, folder.join(name)).unwrap());
        let facts =
            || file.metadata().map(|it| (it.uid(), it.gid(), it.mode(), it.nlink())).unwrap();
        let before = facts();

        assert_eq!(finish(&mut command(folder, "rewrite - -o a.tg"), FIGURE_1).0, 0);
        assert_eq!((facts(), folder.read_dir().unwrap().count()), (before, names.len()));
        names.iter().for_each(|name| assert_eq!(read(folder, name), result));
    }
}

#[test]
fn a_file_with_two_names_survives_a_full_disk() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.tg"), GROW).unwrap();
    let script =
        "ln a.tg b.tg; trap '' XFSZ; ulimit -f 8; \"$0\" rewrite a.tg --max-steps 9000 -o a.tg";
    assert_eq!(shell(folder.path(), script).status.code(), Some(2));
    assert_eq!(
        (read(folder.path(), "b.tg"), folder.path().read_dir().unwrap().count()),
        (GROW.into(), 2)
    );
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    // There are 27 million matchings, so it is still writing when the signal comes.
    let endless = format!(
        "op f : 1 -> 1; rule r(a, b, c) {{ (f(a), f(b), f(c)) }} => {{ (a, b, c) }} graph main(x) {{ {} x }}",
        "f(x);".repeat(300)
    );
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("a.tg"), &endless).unwrap();
        let mut child = command(folder, "steps a.tg -o a.tg").spawn().unwrap();
        while folder.read_dir().unwrap().count() == 1 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        assert!(shell(folder, &format!("kill -{name} {}", child.id())).status.success());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(
            (read(folder, "a.tg"), folder.read_dir().unwrap().count()),
            (endless.clone(), 1)
        );
    }
}

#[test]
fn a_circuit_that_no_rule_changes_is_written_as_it_was() {
    // The first output needs the later gates, so a walk from the outputs would reorder them.
    let ascii = "aag 6 3 0 2 3\n2\n4\n6\n12\n8\n8 4 2\n10 7 3\n12 11 9\ni0 a\n";
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("a.aag"), ascii).unwrap();
    for arguments in ["a.aag -o b.aig", "b.aig -o c.aig", "c.aig -o d.aag"] {
        assert_eq!(finish(&mut command(folder, &format!("rewrite {arguments}")), "").0, 0);
    }
    assert_eq!(read(folder, "d.aag"), ascii);
    assert_eq!(finish(&mut command(folder, "equal a.aag c.aig"), "").0, 0);
}

#[test]
fn the_warnings_of_graphviz_are_passed_on() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("x.tg"), FIGURE_1).unwrap();
    let script = "printf '#!/bin/sh\\necho \"Warning: too small\" >&2; echo picture\\n' > dot; \
        chmod +x dot; PATH=$PWD \"$0\" draw x.tg -o a.svg";
    assert_eq!(shell(folder.path(), script).stderr, b"warning: Graphviz: too small\n");
    assert_eq!(read(folder.path(), "a.svg"), "picture\n");
}
