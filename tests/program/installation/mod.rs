//! `where`, `job`, `check` and `props`, from a checkout, from a prefix and from the program alone.
//! `scripts/test-install` tries the real installations.

mod check;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_phasemat");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A program, and a folder to work in.
struct Desk {
    program: PathBuf,
    folder: TempDir,
}

impl Desk {
    fn checkout() -> Self {
        // On the build's file system, so that the program can be linked instead of copied.
        Self {
            program: PROGRAM.into(),
            folder: TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap(),
        }
    }

    fn alone(prefix: &str) -> Self {
        let desk = Self::checkout();
        let program = desk.path(prefix).join("bin/phasemat");
        fs::create_dir_all(program.parent().unwrap()).unwrap();
        fs::hard_link(PROGRAM, &program).unwrap();
        Self { program, ..desk }
    }

    fn installed(prefix: &str) -> Self {
        let desk = Self::alone(prefix);
        let prefix = desk.path(prefix);
        fs::create_dir_all(prefix.join("share/phasemat")).unwrap();
        fs::create_dir(prefix.join("lib")).unwrap();
        let shims = Path::new(ROOT).join("fortran_shim");
        symlink(shims, prefix.join("share/phasemat/fortran_shim")).unwrap();
        fs::write(prefix.join("lib/libphasemat.so"), "a library").unwrap();
        fs::write(prefix.join("bin/phasemat-ccx"), "a script").unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(&self.program);
        command.args(arguments.split(' ')).current_dir(&self.folder).output().unwrap()
    }

    fn succeeds(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim_end().into()
    }

    fn refuses(&self, arguments: &str, cause: &str) {
        let output = self.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.contains(cause) && output.stdout.is_empty(), "{message}");
    }
}

fn shim(name: &str) -> Vec<u8> {
    fs::read(Path::new(ROOT).join("fortran_shim").join(name)).unwrap()
}

#[test]
fn a_checkout_names_its_own_files_and_its_newest_library() {
    let desk = Desk::checkout();
    let newest = Path::new(PROGRAM).with_file_name("deps/libphasemat.so");
    assert!(fs::read(desk.succeeds("where library")).unwrap() == fs::read(newest).unwrap());
    let table = desk.succeeds("where");
    for (part, file) in [
        ("header", "include/phasemat.h"),
        ("umat", "fortran_shim/phasemat_umat.f"),
        ("vumat", "fortran_shim/phasemat_vumat.f"),
        ("fortran", "fortran_shim/phasemat.f90"),
        ("examples", "examples"),
        ("ccx", "scripts/run-ccx"),
    ] {
        let path = desk.succeeds(&format!("where {part}"));
        assert_eq!(Path::new(&path), Path::new(ROOT).canonicalize().unwrap().join(file));
        assert!(table.contains(&path));
    }
    desk.refuses("where pkgconfig", "make install");
    desk.refuses("where import", "only Windows");
}

#[test]
fn a_prefix_is_found_through_a_link_and_its_gaps_are_named() {
    let mut desk = Desk::installed("my prefix");
    symlink(&desk.program, desk.path("phasemat")).unwrap();
    desk.program = desk.path("phasemat");
    let library = desk.path("my prefix/lib/libphasemat.so");
    assert_eq!(Path::new(&desk.succeeds("where library")), library);
    desk.refuses("where header", "include/phasemat.h is missing; install phasemat again");
    fs::remove_file(library).unwrap();
    desk.refuses("job new", "libphasemat.so is missing");
    assert!(!desk.path("new").exists());
}

#[test]
fn the_program_alone_says_how_to_get_the_rest() {
    let desk = Desk::alone("cargo");
    for arguments in ["where", "where shim", "job new", "job new --host calculix", "check new"] {
        desk.refuses(arguments, "run `make install` or `pip install .`");
    }
    assert!(!desk.path("new").exists());
}

#[test]
fn each_host_gets_its_files_and_a_second_run_changes_nothing() {
    let desk = Desk::installed("prefix");
    assert_eq!(desk.succeeds("job a/b"), "abaqus job=NAME user=phasemat_umat.f");
    let environment = desk.read("a/b/abaqus_v6.env");
    assert!(desk.succeeds("job a/b --explicit").ends_with("user=phasemat_vumat.f double=both"));
    for arguments in ["job a/b --host calculix", "job a/b --host calculix", "job a/b"] {
        desk.succeeds(arguments);
    }
    assert_eq!(fs::read_dir(desk.path("a/b")).unwrap().count(), 4);
    assert_eq!(desk.read("a/b/abaqus_v6.env"), environment);
    assert_eq!(desk.read("a/b/phasemat_umat.f"), shim("phasemat_umat.f"));
    assert_eq!(desk.read("a/b/phasemat_vumat.f"), shim("phasemat_vumat.f"));
    let alias = fs::read_link(desk.path("a/b/libPHASEMAT.so")).unwrap();
    assert_eq!(alias, desk.path("prefix/lib/libphasemat.so"));
    desk.refuses("job a/b --host calculix --explicit", "--explicit is for ABAQUS");
    desk.refuses("job a/b/abaqus_v6.env", "is not a folder");
}

#[test]
fn a_users_settings_stay_around_our_lines() {
    let mut desk = Desk::installed("first");
    let (before, after) = (b"# r\xe9glages\r\ncpus = 8".as_slice(), b"memory = '4 gb'\r\n");
    desk.write("abaqus_v6.env", before);
    desk.succeeds("job .");
    desk.write("abaqus_v6.env", [&desk.read("abaqus_v6.env")[..], after].concat());

    fs::rename(desk.path("first"), desk.path("second")).unwrap();
    desk.program = desk.path("second/bin/phasemat");
    desk.succeeds("job .");
    let merged = desk.read("abaqus_v6.env");
    assert!(merged.starts_with(before) && merged.ends_with(after));
    let text = String::from_utf8_lossy(&merged);
    assert!(text.contains("cpus = 8\r\n") && !text.replace("\r\n", "").contains('\n'));
    assert_eq!((text.matches("first/lib").count(), text.matches("second/lib").count()), (0, 1));

    let damaged = text.replace("# END phasemat", "");
    desk.write("abaqus_v6.env", &damaged);
    desk.refuses("job . --force", "are not one pair");
    assert_eq!(desk.read("abaqus_v6.env"), damaged.as_bytes());
}

#[test]
fn a_file_in_the_way_stops_everything_or_is_kept() {
    let desk = Desk::installed("prefix");
    desk.write("phasemat_umat.f", "my edits");
    desk.write("phasemat_umat.f.old", "my earlier edits");
    desk.refuses("job .", "phasemat_umat.f: already there");
    assert!(!desk.path("abaqus_v6.env").exists());
    desk.succeeds("job . --force");
    assert_eq!(desk.read("phasemat_umat.f"), shim("phasemat_umat.f"));
    assert_eq!(desk.read("phasemat_umat.f.old"), b"my earlier edits");
    assert_eq!(desk.read("phasemat_umat.f.old2"), b"my edits");
}

#[test]
fn nothing_is_written_through_a_link() {
    let desk = Desk::installed("prefix");
    desk.write("site.env", "cpus = 8\n");
    symlink("site.env", desk.path("abaqus_v6.env")).unwrap();
    symlink("gone.so", desk.path("libPHASEMAT.so")).unwrap();
    for job in ["job .", "job . --host calculix"] {
        desk.refuses(job, "already there");
        desk.succeeds(&format!("{job} --force"));
    }
    assert_eq!(desk.read("site.env"), b"cpus = 8\n");
    assert!(desk.read("abaqus_v6.env").starts_with(b"cpus = 8\n\n\n# BEGIN phasemat"));
    assert!(!desk.path("gone.so").exists());
}

#[test]
fn a_path_that_a_linker_would_split_is_refused() {
    Desk::installed("a,b").refuses("job .", "a linker takes no path with a comma");
}

#[test]
#[ignore = "needs Python; run by make test"]
fn the_environment_file_links_the_library_whatever_its_path() {
    let prefix = "caf\u{e9} \"x\" 'y' \\n\tz";
    let desk = Desk::installed(prefix);
    desk.write("abaqus_v6.env", "link_sl = link_sl + ['-mine']");
    desk.succeeds("job .");
    // As ABAQUS reads it.
    let script =
        "link_sl = ['ifort']; exec(open('abaqus_v6.env').read()); print(*link_sl, sep='|')";
    let mut python = Command::new("python3");
    python.args(["-X", "utf8", "-c", script]).env_remove("PHASEMAT_LIB_DIR");
    let output = python.current_dir(&desk.folder).output().expect("python3");
    let lib = desk.path(prefix).join("lib");
    let expected = format!("ifort|-mine|-L{0}|-lphasemat|-Wl,-rpath,{0}\n", lib.display());
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{output:?}");
}

#[test]
fn props_are_exact_where_a_card_must_round() {
    let desk = Desk::checkout();
    let slope = "1.2345678901234567e-105";
    desk.write(
        "steel.toml",
        include_str!("../../install/steel.toml").replace("= 1000.0", &format!("= {slope}")),
    );
    let printed = desk.succeeds("props steel.toml");
    assert!(printed.starts_with("DIV\n1.0\n"), "{printed}");
    let exact = slope.parse::<f64>();
    assert!(printed.lines().any(|line| line.parse() == exact), "{printed}");
}

#[test]
#[ignore = "needs Python; run by make test"]
fn the_library_is_linked_before_any_further_command() {
    let ours = "-L/x|-lphasemat|-Wl,-rpath,/x";
    for (site, expected) in [
        ("['ld', 'a', '&&', 'mt', '&&', 'del']", format!("ld|a|{ours}|&&|mt|&&|del")),
        ("('ld', 'a && mt && del')", format!("ld|a|{ours}|&& mt && del")),
        ("'ld a && mt && del'", format!("ld|a|{ours}|&&|mt|&&|del")),
        ("'ld a'", format!("ld|a|{ours}")),
    ] {
        let script = format!(
            "import shlex; link_sl = {site}; exec(open('fortran_shim/abaqus_v6.env').read()); \
             print(*(shlex.split(link_sl) if isinstance(link_sl, str) else link_sl), sep='|')"
        );
        let mut python = Command::new("python3");
        python.args(["-c", &script]).env("PHASEMAT_LIB_DIR", "/x").current_dir(ROOT);
        let output = python.output().expect("python3");
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), expected, "{output:?}");
    }
}
