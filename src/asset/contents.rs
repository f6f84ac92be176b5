//! What a `.sinew` file holds after its header: cells, materials, formulation, skin, shell, ties, factors and modes.
//!
//! Each part's writer and reader stand together. A reader trusts nothing, as a checksum can be made to match.

use std::sync::Arc;

use super::bytes::{Reader, Writer};
use super::stored_materials::{read_materials, write_materials};
use super::stored_subspace::{read_subspace, write_subspace};
use super::{Data, Parts, check_reducible, materials_by_region};
use crate::collision::Shell;
use crate::element::{Form, Formulation, Spring};
use crate::error::Result;
use crate::limits::MAX_BONES;
use crate::linalg::Factor;
use crate::material::Material;
use crate::mesh::{BoneWeights, Region, Repairs, SkinWeights, SurfaceMesh, VolumeMesh};
use crate::skin::{Skin, Tie};
use crate::solver::{FactorCache, FactorKind, Factors};

/// By their codes in the file.
const FACTOR_KINDS: [FactorKind; 4] =
    [FactorKind::Auto, FactorKind::Warped, FactorKind::Laplacian, FactorKind::Projective];
const FORMS: [Form; 4] = [Form::Solid, Form::Sheet, Form::Springs, Form::Clusters];
/// A count takes this many bytes, so anything that has one takes at least as many.
const COUNT_BYTES: usize = 8;

pub(super) fn write(data: &Data, file: &mut Writer) {
    write_mesh(&data.mesh, file);
    write_materials(&data.materials, file);
    write_formulation(&data.formulation, file);
    write_each(data.skin.as_slice(), file, write_skin);
    write_shell(&data.envelope.shell, file);
    write_ties(data.bone_count, &data.ties, file);
    let mut factors = data.factors.all();
    factors.retain(|factors| FACTOR_KINDS.contains(&factors.choice));
    write_each(&factors, file, |factors, file| write_factors(factors, file));
    write_each(data.reduced.as_slice(), file, |own, file| write_subspace(&own.reduced.subspace, file));
}

pub(super) fn read(file: &mut Reader<'_>, materials: &[Material]) -> Result<Data> {
    let mesh = read_mesh(file)?;
    let node_count = mesh.nodes().len();
    let cooked = read_materials(file)?;
    file.require(cooked.len() == mesh.regions().len(), "the materials do not match the regions")?;
    cooked.iter().try_for_each(Material::check).map_err(|error| file.fault(error))?;
    let formulation = read_formulation(file, &mesh)?;
    let skin = read_each(file, |file| read_skin(file, node_count))?.pop();
    let shell = read_shell(file, node_count)?;
    let (bone_count, ties) = read_ties(file, node_count)?;
    let factors = read_each(file, |file| read_factors(file, node_count).map(Arc::new))?;
    let subspace =
        if file.version < 3 { None } else { read_each(file, |file| read_subspace(file, &mesh))?.pop() };
    file.require(file.is_at_end(), "more data follows the last part")?;

    let materials =
        if materials.is_empty() { cooked.clone() } else { materials_by_region(&mesh, materials)? };
    if let Some(subspace) = subspace.as_ref().filter(|_| materials != cooked) {
        // That is the caller's fault, and not the file's.
        check_reducible(&mesh, &materials, &formulation, subspace.points.is_empty())?;
    }
    let factors = FactorCache::holding(factors);
    let factors = if materials == cooked { factors } else { factors.for_other_material() };
    let parts = Parts {
        mesh,
        materials,
        formulation,
        skin,
        shell: Some(shell),
        bone_count,
        ties,
        factors,
        descent: Default::default(),
        subspace: subspace.map(Arc::new),
    };
    let data = parts.assemble().map_err(|error| file.fault(error))?;
    file.require(
        data.ties.iter().all(|tie| data.model.node_mass(tie.node as usize) > 0.0),
        "a tied node is in no element",
    )?;
    Ok(data)
}

pub(super) fn write_each<T>(items: &[T], file: &mut Writer, write: impl Fn(&T, &mut Writer)) {
    file.count(items.len());
    items.iter().for_each(|item| write(item, file));
}

pub(super) fn read_each<T>(
    file: &mut Reader<'_>,
    read: impl Fn(&mut Reader<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    (0..file.count(COUNT_BYTES)?).map(|_| read(file)).collect()
}

fn write_formulation(formulation: &Formulation, file: &mut Writer) {
    file.value([formulation.gauss_points, formulation.nodal_volume].map(u32::from));
    file.value(formulation.hourglass);
    file.array(&formulation.fibres);
    file.value(FORMS.iter().take_while(|&&form| form != formulation.form).count() as u32);
    file.column(&formulation.springs, |spring| spring.vertices);
    file.column(&formulation.springs, |spring| [spring.stiffness, spring.length.unwrap_or(-1.0)]);
    file.array(&formulation.masses);
    file.value([formulation.max_distance, formulation.depth]);
}

/// Version 1 has none.
fn read_formulation(file: &mut Reader<'_>, mesh: &VolumeMesh) -> Result<Formulation> {
    if file.version < 2 {
        return Ok(Formulation::default());
    }
    let [gauss_points, nodal_volume] = file.value::<[u32; 2]>()?.map(|flag| flag != 0);
    let (hourglass, fibres, code, ends): (_, _, u32, Vec<_>) =
        (file.value()?, file.array()?, file.value()?, file.array()?);
    let form = *FORMS.get(code as usize).ok_or_else(|| file.fault("the form is unknown"))?;
    let spring = |([stiffness, length], vertices): ([f64; 2], _)| Spring {
        vertices,
        stiffness,
        length: (length != -1.0).then_some(length),
    };
    let springs = file.column(ends.len())?.into_iter().zip(ends).map(spring).collect();
    let (masses, [max_distance, depth]) = (file.array()?, file.value()?);
    let formulation = Formulation {
        form,
        gauss_points,
        nodal_volume,
        hourglass,
        fibres,
        springs,
        masses,
        max_distance,
        depth,
    };
    formulation.check(mesh).map_err(|error| file.fault(error)).map(|()| formulation)
}

fn write_mesh(mesh: &VolumeMesh, file: &mut Writer) {
    file.array(mesh.nodes());
    file.array(mesh.tets());
    file.array(mesh.hexes());
    file.array(mesh.fills());
    file.array(mesh.element_regions());
    file.count(mesh.repairs().reversed);
    file.value([mesh.repairs().welded, mesh.repairs().dropped].map(|count| count as u32));
    file.array(mesh.triangles());
    file.array(mesh.segments());
    file.value(mesh.radius());
    write_each(mesh.regions(), file, |region, file| {
        file.array(region.name.as_bytes());
        write_materials(region.material.as_slice(), file);
    });
}

fn read_mesh(file: &mut Reader<'_>) -> Result<VolumeMesh> {
    let (nodes, tets, hexes, fills) = (file.array()?, file.array()?, file.array()?, file.array()?);
    let (element_regions, reversed): (Vec<u32>, u64) = (file.array()?, file.value()?);
    let ([welded, dropped], triangles, segments, radius): ([u32; 2], Vec<_>, Vec<_>, _) = match file.version {
        1 => Default::default(),
        _ => (file.value()?, file.array()?, file.array()?, file.value()?),
    };
    let regions = read_each(file, |file| {
        let name =
            String::from_utf8(file.array()?).map_err(|_| file.fault("a region's name is not UTF-8"))?;
        Ok(Region { name, material: read_materials(file)?.pop() })
    })?;
    file.require(
        element_regions.iter().all(|&region| (region as usize) < regions.len()),
        "an element's region is missing",
    )?;
    let mesh = match (triangles.is_empty(), segments.is_empty()) {
        (true, true) => VolumeMesh::new(nodes, tets, hexes),
        (true, false) => VolumeMesh::lines(nodes, segments, radius),
        (false, _) => VolumeMesh::of_triangles(nodes, triangles),
    };
    let repairs = Repairs { reversed: reversed as usize, welded: welded as usize, dropped: dropped as usize };
    mesh.and_then(|mesh| {
        mesh.with_named_regions(element_regions, regions)?.with_repairs(repairs).with_fills(fills)
    })
    .map_err(|error| file.fault(error))
}

fn write_skin(skin: &Skin, file: &mut Writer) {
    let (surface, weights): (_, &[_]) =
        (&skin.surface, &(0..skin.vertex_count()).map(|vertex| skin.weights(vertex)).collect::<Vec<_>>());
    file.array(surface.positions());
    file.array(surface.triangles());
    file.array(surface.normals());
    file.array(surface.tangents());
    file.array(surface.uvs());
    file.array(surface.paint());
    write_bone_weights(surface.bone_weights(), |vertex| *vertex, file);
    write_weights(weights, file);
}

fn read_skin(file: &mut Reader<'_>, node_count: usize) -> Result<(SurfaceMesh, Vec<SkinWeights>)> {
    let (positions, triangles) = (file.array()?, file.array()?);
    let (count, surface) = (positions.len(), SurfaceMesh::new(positions, triangles));
    let (normals, tangents, uvs, paint) =
        (file.column(count)?, file.column(count)?, file.array()?, file.array()?);
    let bone_weights = read_bone_weights(file)?;
    let surface = surface
        .and_then(|surface| surface.with_stored_attributes(normals, tangents, uvs, paint, bone_weights));
    let surface = surface.map_err(|error| file.fault(error))?;

    let weights = read_weights(file, node_count)?;
    file.require(weights.len() == count, "the skin's weights do not match its vertices")?;
    Ok((surface, weights))
}

fn write_weights(weights: &[SkinWeights], file: &mut Writer) {
    file.column(weights, |vertex| vertex.nodes);
    file.column(weights, |vertex| vertex.weights);
}

fn read_weights(file: &mut Reader<'_>, node_count: usize) -> Result<Vec<SkinWeights>> {
    let nodes: Vec<[u32; 8]> = file.array()?;
    let columns = file.column(nodes.len())?.into_iter().zip(nodes);
    let weights: Vec<_> = columns.map(|(weights, nodes)| SkinWeights { nodes, weights }).collect();
    file.require(
        weights.iter().all(|vertex| all_below(&vertex.nodes, node_count)),
        "a vertex's node is missing",
    )?;
    file.require(
        weights.iter().flat_map(|vertex| vertex.weights).all(f32::is_finite),
        "a vertex's weight is not finite",
    )?;
    Ok(weights)
}

fn write_shell(shell: &Shell, file: &mut Writer) {
    file.array(&shell.triangles);
    write_weights(&shell.carriers, file);
}

fn read_shell(file: &mut Reader<'_>, node_count: usize) -> Result<Shell> {
    let shell = Shell { triangles: file.array()?, carriers: read_weights(file, node_count)? };
    let vertex_count = if shell.carriers.is_empty() { node_count } else { shell.carriers.len() };
    file.require(
        all_below(shell.triangles.as_flattened(), vertex_count),
        "a vertex of the contact surface is missing",
    )?;
    Ok(shell)
}

fn write_bone_weights<T>(items: &[T], entry: impl Fn(&T) -> BoneWeights, file: &mut Writer) {
    file.column(items, |item| entry(item).bones);
    file.column(items, |item| entry(item).weights);
}

fn read_bone_weights(file: &mut Reader<'_>) -> Result<Vec<BoneWeights>> {
    let bones: Vec<[u16; 4]> = file.array()?;
    Ok(file
        .column(bones.len())?
        .into_iter()
        .zip(bones)
        .map(|(weights, bones)| BoneWeights { bones, weights })
        .collect())
}

fn write_ties(bone_count: usize, ties: &[Tie], file: &mut Writer) {
    file.value(bone_count as u32);
    write_bone_weights(ties, |tie| tie.bones, file);
    file.column(ties, |tie| tie.node);
    file.column(ties, |tie| tie.softness);
}

fn read_ties(file: &mut Reader<'_>, node_count: usize) -> Result<(usize, Vec<Tie>)> {
    let (bone_count, bones) = (file.value::<u32>()? as usize, read_bone_weights(file)?);
    let columns = file.column(bones.len())?.into_iter().zip(file.column(bones.len())?).zip(bones);
    let ties: Vec<_> = columns.map(|((node, softness), bones)| Tie { node, bones, softness }).collect();
    let is_sound = |&Tie { node, bones: BoneWeights { bones, weights }, softness }: &Tie| {
        let indices_exist = (node as usize) < node_count && all_below(&bones.map(u32::from), bone_count);
        let are_shares =
            weights.iter().all(|&weight| weight >= 0.0) && (weights.iter().sum::<f32>() - 1.0).abs() < 1e-3;
        indices_exist && are_shares && (0.0..=1.0).contains(&softness)
    };
    file.require(bone_count <= MAX_BONES && ties.iter().all(is_sound), "a tie to the bones is out of range")?;
    Ok((bone_count, ties))
}

fn write_factors(factors: &Factors, file: &mut Writer) {
    file.value(factors.shift);
    file.value(FACTOR_KINDS.iter().take_while(|&&choice| choice != factors.choice).count() as u32);
    file.array(&factors.held);
    file.array(&factors.order);
    write_each(factors.warped.as_slice(), file, write_factor);
    write_each(factors.laplacian.as_slice(), file, write_factor);
}

fn read_factors(file: &mut Reader<'_>, node_count: usize) -> Result<Factors> {
    let (shift, code, held, order): (_, u32, _, _) =
        (file.value()?, file.value()?, file.array()?, file.array()?);
    let choice =
        *FACTOR_KINDS.get(code as usize).ok_or_else(|| file.fault("a factor is of an unknown kind"))?;
    let warped = read_each(file, |file| read_factor(file, node_count))?.pop();
    let laplacian = read_each(file, |file| read_factor(file, node_count))?.pop();
    file.require(warped.is_some() || laplacian.is_some(), "a factor is missing")?;
    Ok(Factors { warped, laplacian, analysis: None, borrowed: None, shift, held, order, choice })
}

fn write_factor<const D: usize>(factor: &Factor<D>, file: &mut Writer) {
    let (supernodes, nodes, panels, held) = factor.parts();
    file.array(supernodes);
    file.array(nodes);
    file.array(panels);
    file.array(held);
}

fn read_factor<const D: usize>(file: &mut Reader<'_>, node_count: usize) -> Result<Factor<D>> {
    let factor = Factor::from_parts(file.array()?, file.array()?, file.array()?, file.array()?, node_count);
    factor.ok_or_else(|| file.fault("a factor's parts do not fit together"))
}

fn all_below(indices: &[u32], count: usize) -> bool {
    indices.iter().all(|&index| (index as usize) < count)
}
