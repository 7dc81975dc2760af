//! Writing to the terminal and to files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use polyfrac::internal::printable;

use crate::failure::Failure;

/// Writes to standard output. A reader that has had enough, such as `head`, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    print_unless_closed(text).map(drop)
}

/// As [`print()`], and tells whether there is still a reader.
pub(crate) fn print_unless_closed(text: &str) -> Result<bool, Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot write to standard output: {error}")))
        }
        written => Ok(written.is_ok()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn tell(kind: &str, message: &str) {
    let lines: Vec<_> = message.lines().map(printable).collect();
    _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

/// Writes a file whole or not at all: an earlier one stays until the new one is complete.
pub(crate) fn save(folder: &Path, name: &str, text: &str) -> Result<(), Failure> {
    save_all(&[(folder.join(name), text.as_bytes())])
}

/// As [`save`], and no earlier file is replaced until all the new ones are complete.
pub(crate) fn save_all(files: &[(PathBuf, &[u8])]) -> Result<(), Failure> {
    let draft = |target: &Path| {
        let name = target.file_name().unwrap_or_default().display();
        target.with_file_name(format!(".{name}.{}.tmp", std::process::id()))
    };
    let write = |target: &Path, bytes: &[u8]| {
        target.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file = File::create(draft(target))?;
        file.write_all(bytes)?;
        file.sync_all()
    };
    let each = |step: &dyn Fn(&Path, &[u8]) -> io::Result<()>| {
        files.iter().try_for_each(|(to, bytes)| step(to, bytes).map_err(|e| unwritable(to, &e)))
    };
    each(&write)
        .and_then(|()| each(&|target, _| fs::rename(draft(target), target)))
        .inspect_err(|_| files.iter().for_each(|(target, _)| _ = fs::remove_file(draft(target))))
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::other(format!("cannot write {}: {error}", path.display()))
}
