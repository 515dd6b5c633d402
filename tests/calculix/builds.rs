//! The patches, builds that lack them, and the trial that `run-ccx` gives each CalculiX.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use approx::assert_relative_eq;
use tempfile::{TempDir, tempdir};

use crate::common::{fail, files, project, succeed};
use crate::job::{Job, STEEL, card, cube, pull, script, steel_stress, step};
use crate::twins;

fn patches() -> Vec<PathBuf> {
    files("scripts/calculix/changes", "patch")
}

fn build_ccx(folder: &Path) -> Command {
    let mut command = Command::new(project("scripts/build-ccx"));
    command.arg(folder);
    command
}

/// A folder with these patches.
fn changes(patches: &[String]) -> TempDir {
    let folder = tempdir().unwrap();
    for (number, patch) in patches.iter().enumerate() {
        fs::write(folder.path().join(format!("{number:02}.patch")), patch).unwrap();
    }
    folder
}

/// Builds with other patches in a copy of our build, where only what they change is compiled again.
fn variant(name: &str, patches: &[String]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if !folder.join("build/objects").exists() {
        succeed(&mut build_ccx(&project("target/ccx")));
        fs::create_dir_all(&folder).unwrap();
        succeed(Command::new("cp").arg("-a").arg(project("target/ccx/build")).arg(&folder));
    }
    succeed(build_ccx(&folder).arg("--changes").arg(changes(patches).path()));
    folder.join("ccx")
}

/// CalculiX with external materials, and none of our patches.
static UNMENDED: LazyLock<PathBuf> = LazyLock::new(|| variant("unmended-ccx", &[]));

fn with_unmended(job: &Job) -> Command {
    let mut command = job.command();
    command.env("PHASEMAT_CCX", &*UNMENDED);
    command
}

fn tension(nlgeom: bool) -> Job {
    Job::new(&(cube(&card(STEEL, nlgeom)) + &step(nlgeom, 2, &pull(0.1))))
}

#[test]
fn each_patch_gives_its_reason_and_names_a_test() {
    let tests: String =
        files("tests/calculix", "rs").iter().map(|it| fs::read_to_string(it).unwrap()).collect();
    assert!(!patches().is_empty());
    for path in patches() {
        let patch = fs::read_to_string(&path).unwrap();
        let (reason, rest) = patch.split_once("\nTest: ").unwrap();
        let test = rest.lines().next().unwrap();
        assert!(reason.len() > 40 && tests.contains(&format!("fn {test}()")), "{}", path.display());
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn our_build_passes_the_trial_and_an_unmended_one_does_not() {
    let (ours, _) = succeed(script("run-ccx").arg("--try"));
    assert_eq!(ours.lines().filter(|line| line.starts_with("ok ")).count(), 12, "{ours}");
    let output = script("run-ccx").arg("--try").env("PHASEMAT_CCX", &*UNMENDED).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(table.lines().filter(|line| line.starts_with("FAILED")).count(), 10, "{table}");
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_unmended_calculix_is_refused_the_jobs_that_it_would_get_wrong() {
    let skew =
        "*ORIENTATION, NAME=SKEW\n1., 2., 2., 2., 1., -2.\n*SOLID SECTION, ORIENTATION=SKEW,";
    let turned = Job::new(&tension(true).read("inp").replace("*SOLID SECTION,", skew));
    let included = Job::new("* include, input = \"Other Part.inp\"\r\n");
    fs::write(included.folder.path().join("Other Part.inp"), twins::deck("explicit")).unwrap();
    let lower = |name| twins::job(name, str::to_lowercase);
    for (job, keyword) in [
        (lower("restart"), "*RESTART"),
        (lower("explicit.nlgeom"), "*DYNAMIC, EXPLICIT"),
        (lower("model-change"), "*MODEL CHANGE, ADD,"),
        (lower("model-change-with-strain"), "*MODEL CHANGE, ADD=WITH STRAIN"),
        (lower("initial-plastic-strain"), "TYPE=PLASTIC STRAIN"),
        (lower("initial-state"), "TYPE=SOLUTION"),
        (lower("restart.first"), "more than 21 constants"),
        (turned, "*ORIENTATION"),
        (crate::temperature::cooled_composite(false), "MRP with keys of temperature"),
        (included, "*DYNAMIC, EXPLICIT"),
    ] {
        let refusal = fail(&mut with_unmended(&job));
        assert!(refusal.contains(keyword) && refusal.contains("Unset PHASEMAT_CCX"), "{refusal}");
        assert!(!job.file("log").exists());
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_unmended_calculix_runs_the_other_jobs() {
    for (nlgeom, strain) in [(false, 0.1), (true, 1.1_f64.ln())] {
        let job = tension(nlgeom);
        succeed(&mut with_unmended(&job));
        assert_relative_eq!(job.final_stress(), steel_stress(strain), epsilon = 1e-3);
    }
    succeed(&mut with_unmended(&Job::new(&twins::deck("explicit.twin"))));

    let job = Job::new(&tension(false).read("inp").replace("*END", "*RESTART, WRITE\n*END"));
    let (_, messages) = succeed(&mut with_unmended(&job));
    assert!(messages.contains("no job will be able to go on from this one"), "{messages}");

    let job = Job::new(&twins::deck("initial-plastic-strain"));
    succeed(with_unmended(&job).arg("--trust-ccx"));
    assert_relative_eq!(job.final_stress(), -80.0, max_relative = 1e-6);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_trial_is_remembered_by_the_content_of_the_program() {
    let (cache, job) = (tempdir().unwrap(), tension(false));
    let is_tried = |source: &Path, name: &str| {
        let ccx = cache.path().join(name);
        // A copy by this process could still be open in another test's child, and so not run.
        succeed(Command::new("cp").arg(source).arg(&ccx));
        let mut command = job.command();
        command.env("XDG_CACHE_HOME", cache.path()).env("PHASEMAT_CCX", ccx);
        succeed(&mut command).1.contains("on single elements")
    };
    assert!(is_tried(&UNMENDED, "one"));
    assert!(!is_tried(&UNMENDED, "another"));
    assert!(is_tried(&project("target/ccx/ccx"), "one"));
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_calculix_that_loads_no_material_is_refused_every_job() {
    let refusal = fail(tension(false).command().env("PHASEMAT_CCX", "false"));
    assert!(refusal.contains("may lack support for external materials"), "{refusal}");
}

/// Gives 2.20 the two faults of later releases, with a stretch of zero for the one that is not set.
const AS_IN_LATER_RELEASES: &str = "\
--- umat_abaqusnl.f
+++ umat_abaqusnl.f
@@ -235 +235,2 @@
-      u0(3,2)=u(6)
+      u0=0.d0
+      write(*,*) 'entering the new branch'
";

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn the_changes_for_later_releases_mend_their_faults() {
    let (later, mut patches): (Vec<_>, Vec<_>) = patches()
        .iter()
        .map(|it| fs::read_to_string(it).unwrap())
        .partition(|it| it.contains("Releases: 2.22"));
    patches.push(AS_IN_LATER_RELEASES.into());
    let faulty = variant("later-ccx", &patches);
    let refusal = fail(tension(true).command().env("PHASEMAT_CCX", &faulty));
    assert!(refusal.contains("this job has NLGEOM"), "{refusal}");
    succeed(tension(false).command().env("PHASEMAT_CCX", &faulty));

    patches.extend(later.iter().map(|it| it.replace("Releases: 2.22", "Releases: 2.20")));
    let job = tension(true);
    succeed(job.command().env("PHASEMAT_CCX", variant("later-ccx", &patches)));
    assert_relative_eq!(job.final_stress(), steel_stress(1.1_f64.ln()), epsilon = 1e-3);
    assert!(!job.read("log").contains("new branch"));
}

/// A stand-in for CalculiX's source, whose program is a copy of its one file.
fn write_source(folder: &Path, release: &str) {
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join(format!("ccx_{release}.c")), "as released\n").unwrap();
    fs::write(
        folder.join("Makefile"),
        format!("ccx_{release}: ccx_{release}.c\n\tinstall $< $@\n"),
    )
    .unwrap();
}

fn replacing(old: &str, new: &str) -> TempDir {
    changes(&[format!("--- ccx_2.20.c\n+++ ccx_2.20.c\n@@ -1 +1 @@\n-{old}\n+{new}\n")])
}

#[test]
#[ignore = "needs bash; run by make test"]
fn a_build_follows_its_patches_and_fails_if_one_does_not_apply() {
    let [source, build] = [(); 2].map(|()| tempdir().unwrap());
    write_source(source.path(), "2.21");
    let with = |patches: &TempDir| {
        let mut command = build_ccx(build.path());
        command.arg("--changes").arg(patches.path());
        command
    };
    let program = || fs::read_to_string(build.path().join("ccx")).unwrap();
    succeed(with(&replacing("as released", "mended")).arg("--from").arg(source.path()));
    assert_eq!(program(), "mended\n");
    succeed(&mut with(&replacing("as released", "mended anew")));
    assert_eq!(program(), "mended anew\n");
    for _ in 0..2 {
        let cause = fail(&mut with(&replacing("as it never was", "mended")));
        assert!(cause.contains("00.patch does not apply to CalculiX 2.21"), "{cause}");
    }
}

/// The machine's suite has no CalculiX, like Debian 13, or another release.
#[test]
#[ignore = "needs apt; run by make test"]
fn the_tested_release_is_fetched_from_the_same_mirror() {
    let mirror = tempdir().unwrap();
    let root = mirror.path();
    for (suite, release) in [("bookworm", "2.20"), ("newer", "2.22")] {
        let package = root.join(format!("calculix-ccx-{release}"));
        write_source(&package.join(format!("ccx_{release}/src")), release);
        let script = format!(
            "mkdir -p $0/debian pool/{suite} dists/{suite}/main/source dists/empty/main/source
             printf 'Source: calculix-ccx\\n\\nPackage: ccx\\nArchitecture: any\\n' >$0/debian/control
             echo 'calculix-ccx ({release}) {suite}; urgency=low' >$0/debian/changelog
             (cd pool/{suite} && dpkg-source --format='3.0 (native)' -b ../../$0)
             dpkg-scansources pool/{suite} >dists/{suite}/main/source/Sources
             : >dists/empty/main/source/Sources"
        );
        succeed(
            Command::new("sh")
                .args(["-ec", &script])
                .arg(package.file_name().unwrap())
                .current_dir(root),
        );
    }
    let address = format!("file:{}", root.display());
    let one_line = format!("deb [trusted=yes] {address} empty main\n");
    let deb822 =
        format!("Types: deb\nURIs: {address}\nSuites: newer\nComponents: main\nTrusted: yes\n");
    for (name, text) in [("sources.list", one_line), ("sources.list.d/a.sources", deb822)] {
        let [etc, build] = [(); 2].map(|()| tempdir().unwrap());
        fs::create_dir(etc.path().join("sources.list.d")).unwrap();
        fs::write(etc.path().join(name), text).unwrap();
        succeed(
            build_ccx(build.path())
                .arg("--changes")
                .arg(changes(&[]).path())
                .env("APT_ETC", etc.path()),
        );
        assert!(build.path().join("build/source/ccx_2.20.c").exists(), "{name}");
    }
}
