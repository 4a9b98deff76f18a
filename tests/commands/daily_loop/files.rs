//! A file that is written again is written where the user's path leads.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::LIST;
use crate::support::Folder;

fn writing(path: &str) -> String {
    format!("run --reference --fault list-kept {LIST} --write-known-failures {path}")
}

#[test]
fn links_and_permissions_stay() {
    let folder = Folder::new();
    let files = [("known.yaml", "kept/known.yaml"), ("reports/summary.md", "kept/summary.md")];
    fs::create_dir(folder.path("reports")).unwrap();
    for (link, file) in files {
        folder.write(file, "");
        fs::set_permissions(folder.path(file), Permissions::from_mode(0o640)).unwrap();
        symlink(folder.path(file), folder.path(link)).unwrap();
    }
    symlink("../kept/new.xml", folder.path("reports/junit.xml")).unwrap();
    fs::hard_link(folder.path("kept/known.yaml"), folder.path("second-name.yaml")).unwrap();
    folder.run(&writing("known.yaml")).exits(1);
    for (link, file) in files {
        assert!(folder.path(link).is_symlink() && folder.read(file).contains(LIST), "{link}");
        assert_eq!(folder.path(file).metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
    assert!(folder.read("kept/new.xml").contains(LIST));
    assert!(folder.read("second-name.yaml").contains(LIST));

    symlink("loop", folder.path("loop")).unwrap();
    folder.run(&writing("loop")).exits(1).says("cannot write loop: its symbolic links form a loop");
}

#[test]
fn standard_output_takes_the_file_whether_it_is_a_pipe_or_a_log() {
    let folder = Folder::new();
    // A link of our own, so that a mistake cannot replace the system's.
    symlink("/dev/fd/1", folder.path("stdout")).unwrap();
    let piped = folder.run(&writing("stdout")).exits(1).stdout;
    let log = File::create(folder.path("log")).unwrap();
    folder.command(&writing("stdout")).stdout(log).status().unwrap();
    for text in [piped, folder.read("log")] {
        let places = ["Testing ", "- case: ", "Result: "].map(|words| text.find(words).unwrap());
        assert!(places.is_sorted(), "{text}");
    }
}
