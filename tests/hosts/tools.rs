//! Compilers, and the materials that the callers are tried on.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::Command;

use phasemat::host::ffi::status::phasemat_error_message;
use phasemat::material::Material;
use phasemat::models::REGISTRY;

use crate::common;
use crate::common::umat::{Element, Entry, invoke, symbol};

/// The temperature of every test that has one.
pub const TEMPERATURE: f64 = 23.0;

/// Von Mises plasticity, as DIV without particles: E 200000, nu 0.3, yield 200, slope 1000.
pub const MISES: [f64; 10] = [1.0, 0.0, 2e5, 0.3, 2e5, 0.3, 0.0, 2.0, 200.0, 1000.0];

/// The material of each model's example.
pub fn example_materials() -> impl Iterator<Item = Material> {
    REGISTRY.iter().map(|model| common::material(model.example))
}

/// An empty folder for what one test builds.
pub fn workshop(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("callers").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// The C compiler, with warnings as errors.
pub fn cc(folder: &Path) -> Command {
    let mut command = command("cc");
    command.current_dir(folder).args(["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]);
    command
}

/// The Fortran compiler, with warnings as errors. It leaves its module files in `folder`.
pub fn gfortran(folder: &Path) -> Command {
    let mut command = command("gfortran");
    command.current_dir(folder).args([
        "-std=f2018",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-fcheck=bounds",
    ]);
    command
}

/// The folder of the library under test.
pub fn library_folder() -> PathBuf {
    common::library().parent().unwrap().into()
}

/// The arguments that link a program to the library under test.
pub fn link_arguments() -> [String; 3] {
    let folder = library_folder().display().to_string();
    [format!("-L{folder}"), "-lphasemat".into(), format!("-Wl,-rpath,{folder}")]
}

/// A program without Cargo's search path, on which the loader could find a stale library.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env_remove("LD_LIBRARY_PATH");
    command
}

/// Numbers as a line that C and Fortran read back exactly.
pub fn line<T: Debug>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| format!("{value:?} ")).chain(["\n".into()]).collect()
}

/// The numbers on each line of a program's output.
pub fn rows(output: &str) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split_whitespace().map(|it| it.parse().unwrap()).collect();
    output.lines().map(numbers).collect()
}

/// Asserts that two lists differ by at most `tolerance` times the largest expected magnitude.
#[track_caller]
pub fn assert_close(what: &str, found: &[f64], expected: &[f64], tolerance: f64) {
    let (error, scale) = (common::distance(found, expected), common::largest(expected));
    assert!(error <= tolerance * scale, "{what} is off by {error:e}, of {scale:e}");
}

/// The text of this thread's last error, from the library that is linked into the tests.
#[allow(unsafe_code)]
pub fn last_error() -> String {
    let mut text = [0_u8; 1025];
    // SAFETY: the capacity is the buffer's.
    let length = unsafe { phasemat_error_message(text.as_mut_ptr().cast(), text.len()) };
    String::from_utf8_lossy(&text[..length]).into()
}

/// The text of this thread's last error, from the library that is loaded as a host loads it.
#[allow(unsafe_code)]
pub fn last_loaded_error() -> String {
    type Message = unsafe extern "C" fn(*mut u8, usize) -> usize;
    let mut text = [0_u8; 1025];
    // SAFETY: the type is that of include/phasemat.h, and the capacity is the buffer's.
    let length = unsafe {
        symbol::<Message>(&common::library(), "phasemat_error_message")(text.as_mut_ptr(), 1025)
    };
    String::from_utf8_lossy(&text[..length]).into()
}

/// Calls a UMAT entry with null for the arguments at these places, which count from 1.
#[allow(unsafe_code)]
pub fn call_without<R>(element: &mut Element, entry: Entry<R>, absent: &[usize]) -> R {
    let mut arguments = element.arguments().map(|argument| argument.0);
    absent.iter().for_each(|place| arguments[place - 1] = std::ptr::null_mut());
    // SAFETY: every argument is null or has its standard length.
    unsafe { invoke(entry, &arguments) }
}

/// What `body` prints to standard error in a process of its own, in which no warning has been given
/// yet. The calling test runs again there, and gets `None`.
pub fn standard_error_of(body: impl FnOnce()) -> Option<String> {
    const IS_CHILD: &str = "PHASEMAT_TEST_CHILD";
    if std::env::var_os(IS_CHILD).is_some() {
        body();
        return None;
    }
    let (test, mut child) =
        (std::thread::current(), Command::new(std::env::current_exe().unwrap()));
    child.args(["--exact", test.name().unwrap()]).env(IS_CHILD, "1");
    let (report, messages) = common::succeed(child.env_remove("PHASEMAT_INCREMENTS"));
    assert!(report.contains(" 1 passed"), "{report}");
    Some(messages)
}
