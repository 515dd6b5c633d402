//! Cells from .npy files.

use approx::assert_relative_eq;

use super::support::{ELASTIC, PULL, Trial, ceramic, image, nphase, npy, solve};

type Bytes = fn(u8) -> Vec<u8>;

#[test]
fn an_image_of_layers_is_a_laminate_in_any_type_and_order() {
    let material = nphase(
        "matrix",
        &[(0.5, 2e4, 0.3, ELASTIC), (0.25, 2e5, 0.2, ELASTIC), (0.25, 7e4, 0.3, ELASTIC)],
    );
    let layers = solve(&material, PULL, "layers = 'x'\nresolution = 4");
    let kinds: [(&str, Bytes); 5] = [
        ("|u1", |it| vec![it]),
        (">i2", |it| i16::from(it).to_be_bytes().into()),
        ("<i8", |it| i64::from(it).to_le_bytes().into()),
        ("<f4", |it| f32::from(it).to_le_bytes().into()),
        (">f8", |it| f64::from(it).to_be_bytes().into()),
    ];
    for ((kind, bytes), is_fortran) in kinds.into_iter().zip([false, true].into_iter().cycle()) {
        let phase = |index: usize| [1, 1, 2, 3][if is_fortran { index % 4 } else { index / 16 }];
        let data: Vec<_> = (0..64).map(phase).flat_map(bytes).collect();
        let (cell, messages) =
            Trial::with_image(&material, PULL, &npy(kind, is_fortran, "4, 4, 4", &data)).run(&[]);
        assert_eq!(cell.columns, layers.columns, "{kind}");
        assert!(messages.contains("more than two phases"));
    }
}

#[test]
fn a_smoothed_image_of_a_sphere_is_close_to_that_sphere() {
    let (file, fraction) =
        image([24; 3], |at| at.iter().map(|it| (it - 12.0).powi(2)).sum::<f64>() < 81.0);
    let material = ceramic(fraction, "'sphere'");
    let image = Trial::with_image(&material, PULL, &file).run(&[]).0;
    assert_relative_eq!(image.last("FRACTION_2"), fraction, epsilon = 1e-4);
    let sphere = solve(&material, PULL, "particles = 1\nresolution = 24");
    assert_relative_eq!(image.last("s11"), sphere.last("s11"), max_relative = 0.015);
}

#[test]
fn a_wrong_image_is_refused_with_its_fault() {
    let cube = |kind, data: &[u8]| npy(kind, false, "4, 4, 4", data);
    for (file, cause) in [
        (b"1,2\n2,1\n".to_vec(), "is not a .npy file"),
        (cube("|u1", &[1; 64])[..40].to_vec(), "is not a .npy file"),
        (cube("|u1", &[1; 60]), "has 60 bytes of data, but its shape takes 64"),
        (cube("|b1", &[0; 64]), "add 1 to an image that counts from 0"),
        (cube("|i1", &[255; 64]), "holds -1 at [0, 0, 0]"),
        (cube("|u1", &[3; 64]), "numbered from 1 to 2"),
        (cube("<f4", &1.5_f32.to_le_bytes().repeat(64)), "holds 1.5"),
        (cube("|O", &[1; 64]), "holds the type |O"),
        (npy("|u1", false, "64,", &[1; 64]), "must have two or three edges"),
        (npy("|u1", false, "4, 4, 4, 2", &[1; 128]), "has the shape (4, 4, 4, 2)"),
        (npy("|u1", false, "32, 2", &[1; 64]), "but has 32 × 2 × 1"),
        (npy("|u1", false, "8, 8, 0", &[]), "but has 8 × 8 × 0"),
        (npy("|u1", false, "60000, 60000, 60000", &[1; 64]), "has 64 bytes of data"),
    ] {
        Trial::with_image(&ceramic(0.3, "'sphere'"), PULL, &file).assert_refused(&[], cause);
    }
    let trial = Trial::with_image(&ceramic(0.3, "'sphere'"), PULL, &cube("|u1", &[1; 64]));
    trial.assert_refused(&["--resolution", "8"], "sets a resolution of 4");
    trial.assert_refused(&["-o", trial.file("scan.npy").to_str().unwrap()], "is also an input");
    assert!(
        trial.run(&[]).1.contains("phase 2 has a fraction of 0.0000 in the cell, but of 0.3000")
    );
}
