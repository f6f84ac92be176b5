//! The keys that give a body its asset.

use std::path::Path;
use std::rc::Rc;

use sinew::{Asset, AssetDesc, ElementKind, VolumeMesh};

use super::files::{Files, identity};
use super::mesh::Mesh;
use super::value::{Table, Value};
use super::{fibres, material, thin};
use crate::failure::{Failure, Result};
use crate::source::{self, FIXED_BY_COOKING, HAS_CELLS};

/// Takes the shape's value and the whole body.
type Reader = fn(&Value, Table, &mut Files) -> Result<Rc<Mesh>>;

/// A body has exactly one of these keys.
pub const SHAPES: &[(&str, Reader)] = &[
    ("box", read_box),
    ("mesh", read_file),
    ("sheet", |value, body, files| build_thin(thin::sheet(value)?, body, files)),
    ("rope", |value, body, files| build_thin(thin::rope(value)?, body, files)),
    ("lines", |value, body, files| build_thin(thin::lines(value)?, body, files)),
];
/// The keys whose effect is built into a cooked file.
pub const BUILD_KEYS: &[&str] = &[
    "scale",
    "voxels",
    "skin",
    "bone_radius",
    "gauss_points",
    "hourglass",
    "nodal_volume",
    "fibres",
    "form",
    "clusters",
    "springs",
    "masses",
    "max_distance",
];
/// Each with whether it has Gauss points.
const ELEMENTS: &[(&str, (ElementKind, bool))] = &[
    ("tet", (ElementKind::Tet, false)),
    ("hex", (ElementKind::Hex, false)),
    ("hex8", (ElementKind::Hex, true)),
];

fn read_box(value: &Value, body: Table, files: &mut Files) -> Result<Rc<Mesh>> {
    let table = value.table(&["size", "cells", "element"])?;
    let size = table.required("size")?.triple(Value::number)?;
    let cells = table.required("cells")?.triple(|count| count.count(1..=sinew::limits::MAX_NODES as u32))?;
    body.forbid("gauss_points", "is for a mesh; a box has them with element = \"hex8\"")?;
    let (element, gauss_points) =
        table.optional("element", |value| value.choice(ELEMENTS))?.unwrap_or_default();
    let recipe = format!("box {size:?} {cells:?} {element:?}");
    let shape = files.shapes.get(recipe.clone(), || {
        VolumeMesh::cuboid(size, cells, element).map(Into::into).map_err(|error| value.blame(error))
    })?;
    let mut desc = read_desc(&shape, body)?;
    desc.gauss_points = gauss_points;
    build(&shape, desc, &recipe, None, body, files)
}

fn build_thin(shape: sinew::Mesh, body: Table, files: &mut Files) -> Result<Rc<Mesh>> {
    let recipe = match &shape {
        sinew::Mesh::Surface(sheet) => {
            format!("sheet {:?} {:?}", sheet.positions().last(), sheet.triangles().last())
        }
        lines => format!("{lines:?}"),
    };
    build(&shape, read_desc(&shape, body)?, &recipe, None, body, files)
}

fn read_file(value: &Value, body: Table, files: &mut Files) -> Result<Rc<Mesh>> {
    let path = files.input(value)?;
    if source::is_cooked(&path) {
        return load(value, &path, body, files);
    }
    let shape = files.shape(value, &path)?;
    build(&shape, read_desc(&shape, body)?, &format!("file {:?}", identity(&path)), Some(&path), body, files)
}

/// `recipe` tells `shape` from any other, and `file` is where it was read from.
fn build(
    shape: &sinew::Mesh,
    mut desc: AssetDesc,
    recipe: &str,
    file: Option<&Path>,
    body: Table,
    files: &mut Files,
) -> Result<Rc<Mesh>> {
    if let Some(value) = body.get("fibres") {
        // A surface has no elements until it is built.
        let plain = build_as(shape, desc.clone(), recipe, file, body, files)?;
        desc.fibres = fibres::read(value, &plain, files)?;
    }
    build_as(shape, desc, recipe, file, body, files)
}

fn build_as(
    shape: &sinew::Mesh,
    desc: AssetDesc,
    recipe: &str,
    file: Option<&Path>,
    body: Table,
    files: &mut Files,
) -> Result<Rc<Mesh>> {
    let scale = body.optional("scale", Value::positive)?;
    let skin = body.optional("skin", |value| Ok((value, files.input(value)?)))?;
    let skin_file = skin.as_ref().map(|(_, path)| identity(path));
    // The debug text holds every field exactly, whatever fields the descriptor gains.
    let recipe = format!("{recipe} {:?} {skin_file:?} {desc:?}", scale.unwrap_or(1.0));
    files.meshes.get(recipe, || {
        let mut desc = desc;
        let shape = source::scaled(shape.clone(), scale).map_err(|error| body.source.blame(error))?;
        if let Some((value, path)) = &skin {
            let read = source::read_skin(path, scale);
            desc.skin = Some(read.map_err(|error| value.fail(format_args!("skin: {error}")))?);
        }
        let asset = Asset::new(shape, &desc).map_err(|error| blame(body.source, error))?;
        let uv_file = skin.as_ref().map(|(_, path)| path.as_path()).or(file);
        let v_runs_up = uv_file.is_some_and(|path| source::has_extension(path, &["obj", "ply"]));
        Ok(Mesh { v_runs_up, ..Mesh::new(asset) })
    })
}

/// All but the skin and the fibres.
fn read_desc(shape: &sinew::Mesh, body: Table) -> Result<AssetDesc> {
    let mut desc = AssetDesc::default();
    thin::read_form(body, &mut desc)?;
    if let sinew::Mesh::Volume(cells) = shape {
        body.forbid("voxels", HAS_CELLS)?;
        desc.materials = material::of_regions(body, cells.regions())?;
    } else {
        body.set("voxels", &mut desc.voxels, |value| value.count(1..=sinew::limits::MAX_VOXELS as u32))?;
        desc.materials = material::of_regions(body, &[sinew::Region::default()])?;
    }
    body.set("bone_radius", &mut desc.bone_radius, Value::number)?;
    body.set("gauss_points", &mut desc.gauss_points, Value::flag)?;
    body.set("hourglass", &mut desc.hourglass, Value::number)?;
    body.set("nodal_volume", &mut desc.nodal_volume, Value::flag)?;
    Ok(desc)
}

fn load(value: &Value, path: &Path, body: Table, files: &mut Files) -> Result<Rc<Mesh>> {
    BUILD_KEYS.iter().try_for_each(|key| body.forbid(key, FIXED_BY_COOKING))?;
    let mut with = |materials: &[sinew::Material]| {
        files.meshes.get(format!("cooked {:?} {materials:?}", identity(path)), || {
            Asset::load(path, materials).map(Mesh::new).map_err(|error| value.blame(error))
        })
    };
    if body.get("materials").is_none() {
        return with(body.optional("material", material::read)?.as_slice());
    }
    // The regions' names are known only once the file is loaded.
    let cooked = with(&[])?;
    let mut regions = cooked.cells().regions().to_vec();
    for (region, &material) in regions.iter_mut().zip(cooked.asset.materials()) {
        region.material = Some(material);
    }
    with(&material::of_regions(body, &regions)?)
}

/// Places the library's refusal at the key that it names, or else at the file that it could not build.
pub fn blame(body: &Value, error: sinew::Error) -> Failure {
    match body.own("mesh") {
        Some(mesh) if body.place_of(&error).is_none() => mesh.refuse(format_args!("makes no body: {error}")),
        _ => body.blame(error),
    }
}
