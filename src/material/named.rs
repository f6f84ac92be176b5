//! Everyday materials by name. `docs/materials.md` gives the source of each value.

use super::Material;
use crate::error::{Error, Result};

const TABLE: [(&str, Material); 7] = [
    ("jelly", Material::corotated(1e4, 0.45, 1000.0)),
    ("fat", Material::corotated(2e4, 0.45, 950.0)),
    ("muscle", Material::corotated(6e4, 0.45, 1050.0)),
    ("foam", Material::corotated(1.3e5, 0.3, 33.0)),
    ("rubber", Material::corotated(1.5e6, 0.49, 950.0)),
    ("wood", Material::corotated(1.2e10, 0.37, 755.0)),
    ("steel", Material::corotated(2.1e11, 0.3, 7850.0)),
];

impl Material {
    /// The names that [`Material::named`] knows, from the softest to the stiffest.
    pub const NAMES: &[&str] = &{
        let mut names = [""; TABLE.len()];
        let mut row = 0;
        while row < TABLE.len() {
            names[row] = TABLE[row].0;
            row += 1;
        }
        names
    };

    /// The material with one of the [`NAMES`](Self::NAMES). Wood has its stiffness along the grain in all directions.
    pub fn named(name: &str) -> Result<Self> {
        let found = TABLE.iter().find(|(known, _)| *known == name);
        found.map(|&(_, material)| material).ok_or_else(|| {
            let names = Self::NAMES.join(", ");
            Error::invalid("material", format_args!("= {name:?} is not one of {names}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_gives_a_material_in_range() {
        for name in Material::NAMES {
            Material::named(name).unwrap().check().unwrap();
        }
    }

    /// The figures are from The Engineering ToolBox, "Speed of Sound in common Solids", in m/s.
    #[test]
    fn sound_runs_along_steel_and_wood_bars_at_the_published_speeds() {
        for (name, published) in [("steel", 5050.0), ("wood", 3960.0)] {
            let Material { young, density, .. } = Material::named(name).unwrap();
            let speed = (young / density).sqrt();
            assert!((speed / published - 1.0).abs() < 0.03, "{name}: {speed} m/s");
        }
    }

    #[test]
    fn an_unknown_name_is_quoted_beside_the_known_ones() {
        let error = Material::named("jello\n").unwrap_err();
        assert_eq!(error.parameter(), Some("material"));
        let expected = r#"material = "jello\n" is not one of jelly, fat, muscle, foam, rubber, wood, steel"#;
        assert_eq!(error.to_string(), expected);
    }
}
