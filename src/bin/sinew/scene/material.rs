//! A body's `material` and `materials`.

use sinew::{Material, Region};

use super::value::{Data, Table, Value};
use crate::failure::Result;

/// One material for each of `regions`. It is the first there is of: the region's entry in
/// `materials`, the body's `material`, the mesh file's own, and the default.
pub fn of_regions(body: Table, regions: &[Region]) -> Result<Vec<Material>> {
    let of_region = |(given, region): (_, &Region)| match (given, region.material) {
        (Some(given), _) => Ok(given),
        (None, Some(own)) => check_own(own, body),
        (None, None) => Ok(Material::default()),
    };
    given(body, regions)?.into_iter().zip(regions).map(of_region).collect()
}

/// For each of `regions`, its entry in the table's `materials`, or else the table's `material`.
pub fn given(table: Table, regions: &[Region]) -> Result<Vec<Option<Material>>> {
    let overall = table.optional("material", read)?;
    let by_name = table.optional("materials", |value| by_region_name(value, regions))?;
    let named = |region: &Region| by_name.and_then(|table| table.get(&region.name)).map(read).transpose();
    regions.iter().map(|region| Ok(named(region)?.or(overall))).collect()
}

/// A mesh file may hold values that the library cannot simulate.
fn check_own(own: Material, body: Table) -> Result<Material> {
    let place = body.get("mesh").unwrap_or(body.source);
    Material::new(own.young, own.poisson, own.density).map_err(|error| {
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
pub fn read(value: &Value) -> Result<Material> {
    if let Data::Text(_) = value.data {
        return named(value);
    }
    let table = value.table(&["name", "model", "young", "poisson", "density"])?;
    table.optional("model", |value| value.choice(&[("corotated", ())]))?;
    let Material { mut young, mut poisson, mut density, .. } =
        table.optional("name", named)?.unwrap_or_default();
    table.set("young", &mut young, Value::number)?;
    table.set("poisson", &mut poisson, Value::number)?;
    table.set("density", &mut density, Value::number)?;
    Material::new(young, poisson, density).map_err(|error| value.blame(error))
}

fn named(value: &Value) -> Result<Material> {
    let names: Vec<_> = Material::NAMES.iter().map(|&name| (name, name)).collect();
    Material::named(value.choice(&names)?).map_err(|error| value.blame(error))
}
