//! A body's `material` and `materials`.

use sinew::{Curve, Fibre, Material, MaterialModel, Region};

use super::settings::name_of;
use super::value::{Data, Table, Value, keys_of};
use crate::failure::Result;

pub const MODELS: &[(&str, MaterialModel)] = &[
    ("corotated", MaterialModel::Corotated),
    ("linear", MaterialModel::Linear),
    ("arap", MaterialModel::Arap),
    ("stvk", MaterialModel::Stvk),
    ("neo-hookean", MaterialModel::NeoHookean),
    ("stable-neo-hookean", MaterialModel::StableNeoHookean),
    ("mooney-rivlin", MaterialModel::MooneyRivlin),
    ("polynomial", MaterialModel::Polynomial),
    ("spline", MaterialModel::Spline),
];
/// The keys that only one model reads.
pub const MODEL_KEYS: &[(&str, MaterialModel)] = &[
    ("second_invariant", MaterialModel::MooneyRivlin),
    ("stiffening", MaterialModel::Polynomial),
    ("curve", MaterialModel::Spline),
];
type Field<T> = fn(&mut Material) -> &mut T;
const NUMBERS: &[(&str, Field<f64>)] = &[
    ("young", |it| &mut it.young),
    ("poisson", |it| &mut it.poisson),
    ("density", |it| &mut it.density),
    ("thickness", |it| &mut it.thickness),
    ("weft", |it| &mut it.weft),
    ("shear", |it| &mut it.shear),
    ("bending", |it| &mut it.bending),
    ("creep", |it| &mut it.creep),
    ("max_plastic_strain", |it| &mut it.max_plastic_strain),
];
/// The strains at which something happens, which by default it never does.
pub const LIMITS: &[(&str, Field<Option<f64>>)] = &[
    ("strain_limit", |it| &mut it.strain_limit),
    ("yield_strain", |it| &mut it.yield_strain),
    ("tear_strain", |it| &mut it.tear_strain),
];
pub(super) const NEEDS_FIBRES: &str = "needs a material with `fibre = { young = … }`";

pub fn has_fibres(material: &Material) -> bool {
    material.fibre.young > 0.0
}

/// One material for each of `regions`. It is the first there is of: the region's entry in
/// `materials`, the body's `material`, the mesh file's own, and the default.
pub(super) fn of_regions(body: Table, regions: &[Region]) -> Result<Vec<Material>> {
    let of_region = |(given, region): (_, &Region)| match (given, region.material) {
        (Some(given), _) => Ok(given),
        (None, Some(own)) => check_own(own, body),
        (None, None) => Ok(Material::default()),
    };
    given(body, regions)?.into_iter().zip(regions).map(of_region).collect()
}

/// For each of `regions`, its entry in the table's `materials`, or else the table's `material`.
pub(super) fn given(table: Table, regions: &[Region]) -> Result<Vec<Option<Material>>> {
    let overall = table.optional("material", read)?;
    let by_name = table.optional("materials", |value| by_region_name(value, regions))?;
    let named = |region: &Region| by_name.and_then(|table| table.get(&region.name)).map(read).transpose();
    regions.iter().map(|region| Ok(named(region)?.or(overall))).collect()
}

/// A mesh file may hold values that the library cannot simulate.
fn check_own(own: Material, body: Table) -> Result<Material> {
    let place = body.get("mesh").unwrap_or(body.source);
    own.check().map(|()| own).map_err(|error| {
        place.refuse(format_args!("has a material whose {error}; give the body a `material`"))
    })
}

fn by_region_name<'a>(value: &'a Value, regions: &[Region]) -> Result<Table<'a>> {
    let names = regions.iter().map(|region| region.name.as_str());
    let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
    if names.is_empty() {
        return Err(value.fail("materials needs a mesh with named regions; use `material` for this one"));
    }
    value.table(&names)
}

/// A name, or a table whose values replace those of its `name` or of the default.
pub(super) fn read(value: &Value) -> Result<Material> {
    if let Data::Text(_) = value.data {
        return named(value);
    }
    let keys = ["name", "model", "fibre"].into_iter().chain(keys_of(NUMBERS)).chain(keys_of(LIMITS));
    let table = value.table(&keys.chain(keys_of(MODEL_KEYS)).collect::<Vec<_>>())?;
    let mut material = table.optional("name", named)?.unwrap_or_default();
    table.set("model", &mut material.model, |value| value.choice(MODELS))?;
    for &(key, model) in MODEL_KEYS.iter().filter(|own| own.1 != material.model) {
        table.forbid(key, &format!("is for model = {:?}", name_of(MODELS, model)))?;
    }
    NUMBERS.iter().try_for_each(|(key, field)| table.set(key, field(&mut material), Value::number))?;
    LIMITS.iter().try_for_each(|(key, field)| table.set(key, field(&mut material), Value::number))?;
    if material.yield_strain.is_none() {
        ["creep", "max_plastic_strain"]
            .iter()
            .try_for_each(|key| table.forbid(key, "needs a yield_strain"))?;
    }
    table.set("second_invariant", &mut material.second_invariant, Value::number)?;
    table.set("stiffening", &mut material.stiffening, Value::number)?;
    table.set("curve", &mut material.curve, read_curve)?;
    table.set("fibre", &mut material.fibre, read_fibre)?;
    material.check().map(|()| material).map_err(|error| value.blame(error))
}

fn read_curve(value: &Value) -> Result<Curve> {
    let point = |point: &Value| match point.list() {
        Ok([stretch, stress]) => Ok([stretch.number()?, stress.number()?]),
        _ => Err(point.fail(format_args!("curve has {} in place of a point, [stretch, stress]", point.data))),
    };
    let points = value.list()?.iter().map(point).collect::<Result<Vec<_>>>()?;
    Curve::new(&points).map_err(|error| value.fail(error))
}

fn read_fibre(value: &Value) -> Result<Fibre> {
    let table = value.table(&["young", "direction", "contraction"])?;
    let mut fibre = Fibre::default();
    fibre.young = table.required("young")?.number()?;
    table.set("direction", &mut fibre.direction, Value::vector)?;
    table.set("contraction", &mut fibre.contraction, Value::number)?;
    Ok(fibre)
}

fn named(value: &Value) -> Result<Material> {
    let names: Vec<_> = Material::NAMES.iter().map(|&name| (name, name)).collect();
    Material::named(value.choice(&names)?).map_err(|error| value.blame(error))
}
