//! The options that stand for the keys of a scene's `material`.

use clap::builder::PossibleValuesParser;
use sinew::{Curve, Material, MaterialModel};

use crate::failure::{Failure, Result};
use crate::fibres::parse_direction;
use crate::scene::material::{MODEL_KEYS, MODELS, has_fibres};
use crate::scene::settings::name_of;
use crate::source::one_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Material")]
pub struct MaterialOptions {
    /// A material by name [default: the file's own, or else 1 MPa, 0.3 and 1000 kg/m³]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Material::NAMES))]
    material: Option<String>,
    /// How stress grows with strain
    #[arg(long, value_name = "NAME", value_parser = one_of(MODELS))]
    model: Option<MaterialModel>,
    /// Young's modulus
    #[arg(long, value_name = "PA", allow_negative_numbers = true)]
    young: Option<f64>,
    /// Poisson's ratio
    #[arg(long, value_name = "RATIO", allow_negative_numbers = true)]
    poisson: Option<f64>,
    /// Density
    #[arg(long, value_name = "KG_PER_M3", allow_negative_numbers = true)]
    density: Option<f64>,
    /// Of mooney-rivlin: the share of the shear modulus that is on the areas
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    second_invariant: Option<f64>,
    /// Of polynomial: how fast it stiffens
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    stiffening: Option<f64>,
    /// Of spline: points of a stretch and a stress over Young's modulus, as in 1.3:0.1,1.5:1
    #[arg(long, value_name = "POINTS", value_parser = parse_curve)]
    curve: Option<Curve>,
    /// The strain past which it is 50 times as stiff
    #[arg(long, value_name = "STRAIN", allow_negative_numbers = true)]
    strain_limit: Option<f64>,
    /// What fibres add to Young's modulus along them
    #[arg(long, value_name = "PA", allow_negative_numbers = true)]
    fibre_young: Option<f64>,
    /// The direction of the fibres, in the mesh's axes
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_direction, allow_hyphen_values = true)]
    fibre_direction: Option<[f64; 3]>,
    /// The share of their length that fibres lose at full activation
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    fibre_contraction: Option<f64>,
    /// Of a sheet
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    thickness: Option<f64>,
    /// A sheet's stiffness along its weft, against that along its warp
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    weft: Option<f64>,
    /// A sheet's stiffness in shear, against that of a plate
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    shear: Option<f64>,
    /// A sheet's stiffness in bending, against that of a plate
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    bending: Option<f64>,
    /// The strain past which it does not spring back
    #[arg(long, value_name = "STRAIN", allow_negative_numbers = true)]
    yield_strain: Option<f64>,
    /// How fast the strain past that flows
    #[arg(long, value_name = "PER_SECOND", allow_negative_numbers = true)]
    creep: Option<f64>,
    /// The most strain that can flow
    #[arg(long, value_name = "STRAIN", allow_negative_numbers = true)]
    max_plastic_strain: Option<f64>,
    /// The strain at which it tears
    #[arg(long, value_name = "STRAIN", allow_negative_numbers = true)]
    tear_strain: Option<f64>,
}

impl MaterialOptions {
    /// The options that are given.
    pub fn flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--material", self.material.is_some()),
            ("--model", self.model.is_some()),
            ("--young", self.young.is_some()),
            ("--poisson", self.poisson.is_some()),
            ("--density", self.density.is_some()),
            ("--second-invariant", self.second_invariant.is_some()),
            ("--stiffening", self.stiffening.is_some()),
            ("--curve", self.curve.is_some()),
            ("--strain-limit", self.strain_limit.is_some()),
            ("--fibre-young", self.fibre_young.is_some()),
            ("--fibre-direction", self.fibre_direction.is_some()),
            ("--fibre-contraction", self.fibre_contraction.is_some()),
            ("--thickness", self.thickness.is_some()),
            ("--weft", self.weft.is_some()),
            ("--shear", self.shear.is_some()),
            ("--bending", self.bending.is_some()),
            ("--yield-strain", self.yield_strain.is_some()),
            ("--creep", self.creep.is_some()),
            ("--max-plastic-strain", self.max_plastic_strain.is_some()),
            ("--tear-strain", self.tear_strain.is_some()),
        ];
        super::given(flags)
    }

    /// The file's `own` materials, or the named one in place of each, with the values that are given.
    pub fn over(&self, own: &[Material]) -> Result<Vec<Material>> {
        let named = self.material.as_deref().map(Material::named).transpose()?;
        let materials: Vec<_> = own.iter().map(|&own| self.edited(named.unwrap_or(own))).collect();
        for &(key, model) in MODEL_KEYS {
            let flag = format!("--{}", key.replace('_', "-"));
            if self.flags().any(|given| given == flag) && materials.iter().all(|it| it.model != model) {
                return Err(Failure::Input(format!("{flag} is for --model {}", name_of(MODELS, model))));
            }
        }
        materials.iter().try_for_each(Material::check)?;
        let detail = self.flags().find(|&flag| flag.starts_with("--fibre-") && flag != "--fibre-young");
        if let Some(flag) = detail.filter(|_| !materials.iter().any(has_fibres)) {
            return Err(Failure::Input(format!("{flag} needs --fibre-young")));
        }
        Ok(materials)
    }

    fn edited(&self, mut material: Material) -> Material {
        fn set<T>(field: &mut T, given: Option<T>) {
            given.into_iter().for_each(|given| *field = given);
        }
        set(&mut material.model, self.model);
        set(&mut material.young, self.young);
        set(&mut material.poisson, self.poisson);
        set(&mut material.density, self.density);
        set(&mut material.second_invariant, self.second_invariant);
        set(&mut material.stiffening, self.stiffening);
        set(&mut material.curve, self.curve);
        set(&mut material.strain_limit, self.strain_limit.map(Some));
        set(&mut material.fibre.young, self.fibre_young);
        set(&mut material.fibre.direction, self.fibre_direction);
        set(&mut material.fibre.contraction, self.fibre_contraction);
        set(&mut material.thickness, self.thickness);
        set(&mut material.weft, self.weft);
        set(&mut material.shear, self.shear);
        set(&mut material.bending, self.bending);
        set(&mut material.yield_strain, self.yield_strain.map(Some));
        set(&mut material.creep, self.creep);
        set(&mut material.max_plastic_strain, self.max_plastic_strain);
        set(&mut material.tear_strain, self.tear_strain.map(Some));
        material
    }
}

fn parse_curve(text: &str) -> std::result::Result<Curve, String> {
    let point = |text: &str| {
        let (stretch, stress) = text.split_once(':')?;
        Some([stretch.trim().parse().ok()?, stress.trim().parse().ok()?])
    };
    let points: Option<Vec<[f64; 2]>> = text.split(',').map(point).collect();
    let points = points.ok_or("expected STRETCH:STRESS with commas between, as in 1.3:0.1,1.5:1")?;
    Curve::new(&points).map_err(|error| error.to_string())
}
