//! Materials in a `.sinew` file. Version 1 has only their first three numbers.

use super::bytes::{Reader, Writer};
use crate::error::Result;
use crate::material::{Curve, Material, MaterialModel};

/// By their codes in the file.
const MODELS: [MaterialModel; 9] = [
    MaterialModel::Corotated,
    MaterialModel::Linear,
    MaterialModel::Arap,
    MaterialModel::Stvk,
    MaterialModel::NeoHookean,
    MaterialModel::StableNeoHookean,
    MaterialModel::MooneyRivlin,
    MaterialModel::Polynomial,
    MaterialModel::Spline,
];

pub fn write_materials(materials: &[Material], file: &mut Writer) {
    file.column(materials, |material| [material.young, material.poisson, material.density]);
    for own @ Material { model, second_invariant, stiffening, curve, strain_limit, fibre, .. } in materials {
        file.value(MODELS.iter().take_while(|&other| other != model).count() as u32);
        file.value([
            *second_invariant,
            *stiffening,
            strain_limit.unwrap_or(0.0),
            fibre.young,
            fibre.contraction,
        ]);
        file.value(fibre.direction);
        file.array(curve.points());
        file.value([own.thickness, own.weft, own.shear, own.bending, own.creep, own.max_plastic_strain]);
        file.value([own.yield_strain, own.tear_strain].map(|strain| strain.unwrap_or(0.0)));
    }
}

pub fn read_materials(file: &mut Reader<'_>) -> Result<Vec<Material>> {
    let read = |[young, poisson, density]: [f64; 3], file: &mut Reader<'_>| {
        let mut material = Material::corotated(young, poisson, density);
        if file.version >= 2 {
            let (code, limit): (u32, f64);
            code = file.value()?;
            material.model =
                *MODELS.get(code as usize).ok_or_else(|| file.fault("a material's model is unknown"))?;
            [
                material.second_invariant,
                material.stiffening,
                limit,
                material.fibre.young,
                material.fibre.contraction,
            ] = file.value()?;
            (material.strain_limit, material.fibre.direction) =
                ((limit != 0.0).then_some(limit), file.value()?);
            material.curve = Curve::new(&file.array()?).map_err(|error| file.fault(error))?;
            let own = &mut material;
            [own.thickness, own.weft, own.shear, own.bending, own.creep, own.max_plastic_strain] =
                file.value()?;
            [own.yield_strain, own.tear_strain] =
                file.value::<[f64; 2]>()?.map(|strain| (strain != 0.0).then_some(strain));
        }
        Ok(material)
    };
    file.array()?.into_iter().map(|numbers| read(numbers, file)).collect()
}
