//! A reduced model in a `.sinew` file, from version 3 on.

use super::bytes::{Reader, Writer};
use super::contents::{read_each, write_each};
use crate::error::Result;
use crate::limits::{MAX_CUBATURE_POINTS, MAX_MODES, MAX_POLYNOMIAL_MODES};
use crate::linalg::dense;
use crate::math::LANES;
use crate::mesh::VolumeMesh;
use crate::reduced::{Basis, Modulus, Part, Subspace};

/// By their codes in the file.
const MODULI: [Modulus; 3] = [Modulus::Mu, Modulus::Lambda, Modulus::Young];
/// No number of a sound file comes near this, and products of such numbers stay finite.
const HUGE: f64 = 1e30;

pub fn write_subspace(
    Subspace { basis, pins, frequencies, parts, points, error }: &Subspace,
    file: &mut Writer,
) {
    file.value(basis.count as u32);
    file.array(&basis.packs);
    file.array(pins);
    file.array(frequencies);
    file.column(points, |point| point.0);
    file.column(points, |point| point.1);
    file.value(*error);
    write_each(parts, file, |part, file| {
        file.value([
            part.region,
            MODULI.iter().take_while(|&&modulus| modulus != part.modulus).count() as u32,
        ]);
        file.array(&part.products);
    });
}

pub fn read_subspace(file: &mut Reader<'_>, mesh: &VolumeMesh) -> Result<Subspace> {
    let (count, node_count) = (file.value::<u32>()? as usize, mesh.nodes().len());
    file.require((1..=MAX_MODES).contains(&count), "the count of modes is out of range")?;
    let basis = Basis { count, packs: file.column(node_count * count.div_ceil(LANES))? };
    let is_sound = |value: f64| value.abs() < HUGE;
    file.require(
        basis.packs.as_flattened().iter().all(|pack| pack.0.iter().all(|it| it.abs() < 1e12)),
        "a mode is not finite",
    )?;
    let (pins, frequencies, ids): (Vec<u32>, Vec<[f64; 2]>, Vec<u32>) =
        (file.array()?, file.array()?, file.array()?);
    let are_nodes =
        pins.is_sorted_by(|a, b| a < b) && pins.last().is_none_or(|&last| (last as usize) < node_count);
    file.require(are_nodes, "the pins of the reduced model are not nodes in order")?;
    let are_sound =
        frequencies.iter().all(|&[own, like]| (0.0..HUGE).contains(&own) && (1e-30..HUGE).contains(&like));
    file.require(are_sound && (1..=MAX_MODES).contains(&frequencies.len()), "a frequency is out of range")?;
    let (weights, error): (Vec<f64>, f64) = (file.column(ids.len())?, file.value()?);
    let are_weights = weights.iter().chain([&error]).all(|weight| (0.0..HUGE).contains(weight));
    file.require(are_weights && ids.len() <= MAX_CUBATURE_POINTS, "the cubature is out of range")?;
    file.require(!ids.is_empty() || count <= MAX_POLYNOMIAL_MODES, "the polynomial has too many modes")?;
    let sizes = [count, if ids.is_empty() { Part::term_count(count) } else { count }].map(dense::length);
    let parts = read_each(file, |file| {
        let ([region, code], products): ([u32; 2], Vec<f64>) = (file.value()?, file.array()?);
        let fits = (region as usize) < mesh.regions().len()
            && sizes.contains(&products.len())
            && products.iter().copied().all(is_sound);
        let modulus = MODULI
            .get(code as usize)
            .filter(|_| fits)
            .ok_or_else(|| file.fault("a part of the reduced forces is out of range"))?;
        Ok(Part { region, modulus: *modulus, products })
    })?;
    Ok(Subspace { basis, pins, frequencies, parts, points: ids.into_iter().zip(weights).collect(), error })
}
