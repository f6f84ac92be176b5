use approx::assert_relative_eq;

use super::{NODES, TETS, assert_refused, read, read_veg, region_names, veg};
use crate::ErrorKind::{Format, Io, LimitExceeded};
use crate::Material;

const MATERIALS: &str = "*MATERIAL hard\nENU, 2000, 1e9, 0.3\n*MATERIAL soft\nENU, 900, 1e5, 0.45\n";
const HARD: Option<Material> = Some(Material::corotated(1e9, 0.3, 2000.0));
const SOFT: Option<Material> = Some(Material::corotated(1e5, 0.45, 900.0));

fn element_materials(text: &str) -> Vec<Option<Material>> {
    let mesh = read_veg(text).unwrap();
    mesh.element_regions().iter().map(|&region| mesh.regions()[region as usize].material).collect()
}

fn material(values: &str) -> Material {
    element_materials(&veg(&format!("*MATERIAL m\n{values}\n")))[0].unwrap()
}

#[test]
fn unused_nodes_keep_their_place() {
    let mesh = read_veg(veg("")).unwrap();
    assert_eq!(mesh.nodes().len(), 6);
    assert_eq!(mesh.nodes()[3], [9.5, -9.5, 0.9]);
    assert_eq!(mesh.tets(), [[0, 1, 2, 4], [0, 2, 1, 5]]);
    assert_eq!(mesh.regions(), [Default::default()]);
}

#[test]
fn cubic_cell_numbered_from_zero_has_its_volume() {
    let nodes = "0 0 0 0\n1 2 0 0\n2 2 2 0\n3 0 2 0\n4 0 0 2\n5 2 0 2\n6 2 2 2\n7 0 2 2";
    let mesh =
        read_veg(format!("*VERTICES\n8\n{nodes}\n*ELEMENTS\nCUBIC\n1\n0, 0,1,2,3, 4,5,6,7\n")).unwrap();
    assert_eq!(mesh.hexes(), [[0, 1, 2, 3, 4, 5, 6, 7]]);
    assert_relative_eq!(mesh.volume(), 8.0, epsilon = 1e-12);
}

#[test]
fn later_regions_override_earlier_ones() {
    let text = veg(&format!("{MATERIALS}*SET top\n1,\n*REGION\nallElements, soft\n*REGION\ntop, hard\n"));
    assert_eq!(element_materials(&text), [HARD, SOFT]);
    assert_eq!(region_names(&read_veg(&text).unwrap()), ["allElements", "top"]);

    let text = text + "*REGION\nallElements, hard\n";
    assert_eq!(element_materials(&text), [HARD, HARD]);
    assert_eq!(region_names(&read_veg(&text).unwrap()), ["allElements"]);
}

#[test]
fn elements_in_no_region_get_the_last_material() {
    assert_eq!(element_materials(&veg(&format!("{MATERIALS}*SET s\n2\n*REGION\ns, hard\n"))), [SOFT, HARD]);
}

#[test]
fn sets_follow_the_numbering_of_the_elements_and_not_of_the_nodes() {
    let text = veg(&format!("{MATERIALS}*SET s\n1\n*REGION\ns, hard\n"));
    assert_eq!(element_materials(&text.replace(TETS, "2 4 0\n0 1 2 3 5\n1 1 3 2 6\n")), [SOFT, HARD]);
}

#[test]
fn names_may_hold_spaces_and_comment_marks() {
    let text = veg(&format!("{MATERIALS}*SET none\n*SET part#2 a # note\n1\n*REGION\npart#2a , hard\n"));
    assert_eq!(region_names(&read_veg(text).unwrap()), ["part#2 a", ""]);
}

#[test]
fn material_out_of_range_is_kept_for_its_user_to_check() {
    let material = material("ENU, 1000, 1e20, 0.5");
    assert_eq!((material.young, material.poisson), (1e20, 0.5));
    assert!(material.check().is_err());
}

#[test]
fn mooney_rivlin_keeps_its_shear_and_bulk_moduli() {
    let Material { young, poisson, density, model, second_invariant, .. } =
        material("MOONEYRIVLIN, 1100, 1e5, 3e5, 5e6");
    assert_relative_eq!(young / (2.0 * (1.0 + poisson)), 8e5, max_relative = 1e-12);
    assert_relative_eq!(young / (3.0 * (1.0 - 2.0 * poisson)), 1e7, max_relative = 1e-12);
    assert_eq!((density, model, second_invariant), (1100.0, crate::MaterialModel::MooneyRivlin, 0.25));
}

#[test]
fn every_spelling_of_one_orthotropic_material_has_the_same_mean() {
    for (suffix, values) in [
        ("", "0.15,0.15,1.2, 1,2,3, 1,0,0,0,1,0,0,0,1"),
        ("_N3G3R9", "0.15,0.15,1.2, 1,2,3, 1,0,0,0,1,0,0,0,1"),
        ("_N3G3", "0.15,0.15,1.2, 1,2,3"),
        ("_N1G1R9", "0.3, 1, 1,0,0,0,1,0,0,0,1"),
        ("_N1G1", "0.3, 1"),
        ("_N1R9", "0.3, 1,0,0,0,1,0,0,0,1"),
        ("_N1", "0.3"),
    ] {
        let material = material(&format!("ORTHOTROPIC{suffix}, 500, 1e6, 4e6, 16e6, {values}"));
        assert_relative_eq!(material.young, 4e6, max_relative = 1e-12);
        assert_relative_eq!(material.poisson, 0.3, max_relative = 1e-12);
    }
}

#[test]
fn includes_stand_for_any_lines_and_start_from_the_folder_of_the_mesh() {
    let mesh = read(&[
        ("m/a.veg", "*VERTICES\n*INCLUDE a.node\n*ELEMENTS\nTET\n2 4 0\n*INCLUDE sub\\my rows.txt"),
        ("m/a.node", NODES.trim_end()),
        ("m/sub/my rows.txt", "*INCLUDE empty\n1 1 2 3 5\n*INCLUDE empty\n2 1 3 2 6"),
        ("m/empty", ""),
    ]);
    assert_eq!(mesh.unwrap(), read_veg(veg("")).unwrap());
}

#[test]
fn errors_in_and_after_an_include_name_their_own_file() {
    let main = veg("*SET s\n# note\n*INCLUDE set.txt\n\n4\n");
    let with = |set| read(&[("a.veg", main.as_str()), ("set.txt", set)]);
    assert_refused(with("1,\n3\n"), Format, "set.txt:2: element 3 is outside the mesh's 1..=2");
    assert_refused(with("1,\n2\n"), Format, "a.veg:18: element 4 is outside");
    assert_refused(read_veg(&main), Io, "a.veg:16: set.txt: is missing");
}

#[test]
fn includes_cannot_loop_or_multiply_without_bound() {
    let cycle = read(&[("a.veg", "*INCLUDE b"), ("b", "\n*INCLUDE ./a.veg")]);
    assert_refused(cycle, Format, "b:2: \"./a.veg\" is included inside itself");

    let chain = |length: usize, copies: usize| {
        let names: Vec<_> = (0..=length).map(|level| format!("{level}.veg")).collect();
        let content = |level| names.get(level + 1).map_or(String::new(), |name| format!("*INCLUDE {name}\n"));
        read(&Vec::from_iter(
            (0..=length).map(|level| (names[level].as_str(), content(level).repeat(copies))),
        ))
    };
    assert_refused(chain(17, 1), LimitExceeded, "16.veg:1: the depth of included files");
    assert!(chain(10, 10).unwrap_err().to_string().contains("the number of included files"));
}

#[test]
fn bad_tables_are_refused_at_their_line() {
    for (from, to, kind, start) in [
        ("6 3 0 0", "2000001 3 0 0", LimitExceeded, "2: the number of nodes, \"2000001\", is past"),
        ("2 4 0", "99999999999999999999999 4 0", LimitExceeded, "11: the number of elements"),
        ("6 3 0 0", "2000000 3 0 0", Format, "2: 2000000 nodes of 4 columns cannot fit"),
        ("6 3 0 0", "6 3 18446744073709551615 1", Format, "2: 6 nodes of"),
        ("6 3 0 0", "-6 3 0 0", Format, "2: expected the number of nodes"),
        ("6 3 0 0", "6 2 0 0", Format, "2: the dimension is 2"),
        ("6 3 0 0", "7 3 0 0", Format, "9: expected a numbered row after 6 of the 7 nodes"),
        ("6 3 0 0", "5 3 0 0", Format, "8: expected *ELEMENTS (are there more rows"),
        ("9.5 ", "NaN ", Format, "6: expected a coordinate (a finite number), found \"NaN\""),
        ("9.5 ", "1e999 ", Format, "6: expected a coordinate"),
        ("9.5 ", "2e9 ", Format, "6: coordinate 2e9 is not within 1e9"),
        ("9.5 ", "9,5 ", Format, "6: expected the end of the line after the 4 columns"),
        ("4 9.5", "7 9.5", Format, "6: expected node 4, found node 7"),
        ("TET", "PRISM", Format, "10: expected the element type"),
        ("TET", "CUBIC", Format, "11: the elements have 4 nodes each, but a hex has 8"),
        ("2 4 0", "0 4 0", Format, "11: there are no elements"),
        ("3 2 6", "3 2 7", Format, "13: node 7 is outside the mesh's 1..=6"),
        ("3 2 6", "3 2 0", Format, "13: node 0 is outside"),
        ("3 2 6", "3 2", Format, "13: the line ends before a corner node"),
    ] {
        assert_refused(read_veg(veg("").replacen(from, to, 1)), kind, &format!("a.veg:{start}"));
    }
}

#[test]
fn bad_definitions_are_refused_at_their_line() {
    for (definitions, start) in [
        ("*MATERIAL", "14: the line ends before the material's name"),
        ("*MATERIAL m\n", "14: the file ends before the material's values"),
        ("*MATERIAL m\nENU, 1000, 1e6", "15: the line ends before Poisson's ratio"),
        ("*MATERIAL m\nENU, 1000, 1e6, 0,45", "15: expected the end of the line"),
        ("*MATERIAL m\nENU, 1000, inf, 0.3", "15: expected Young's modulus"),
        ("*MATERIAL m\nOGDEN, 1000", "15: expected the model"),
        ("*MATERIAL m\nMOONEYRIVLIN, 1000, 0, 0, 0", "15: these values give no finite"),
        ("*SET s\n", "14: the file ends before the set's elements"),
        ("*SET s\n1\n*SET s\n2\n", "16: the set \"s\" is already defined"),
        ("*REGION\nallElements", "15: expected a set, a comma and a material"),
        ("*REGION\ns, m", "15: no set \"s\" is defined above"),
        ("*REGION\nallElements, m", "15: no material \"m\" is defined above"),
        ("*VERTICES\n", "14: expected *MATERIAL, *SET or *REGION"),
        ("*INCLUDE /set.txt", "14: expected a path relative to the mesh's folder"),
    ] {
        assert_refused(read_veg(veg(definitions)), Format, &format!("a.veg:{start}"));
    }
}
