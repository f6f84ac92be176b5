//! `sinew info` for people: one labelled line for each fact.

use std::fmt::Display;

use sinew::{Material, MaterialModel, Reduction, Skeleton, SurfaceMesh, VolumeMesh};

use super::Content;
use crate::failure::Result;
use crate::geometry::{Bounds, Vector};
use crate::reduction::METHODS;
use crate::scene::material::{LIMITS, MODELS, has_fibres};
use crate::scene::settings::name_of;

/// A rig may have hundreds of bones, and a few names are enough to recognise it.
const BONES_NAMED: usize = 8;

#[derive(Default)]
struct Lines(Vec<String>);

pub fn describe(content: &Content) -> Result<String> {
    let mut lines = Lines::default();
    match content {
        Content::Volume(mesh) => {
            lines.cells(mesh);
            lines.regions(mesh, |region| mesh.regions()[region].material);
        }
        Content::Surface(mesh, asset) => {
            lines.surface(mesh)?;
            if let Some(asset) = asset {
                lines.0.push("its cells".into());
                lines.cells(asset.mesh());
            }
        }
        Content::Cooked(asset) => {
            lines.cells(asset.mesh());
            lines.regions(asset.mesh(), |region| Some(asset.materials()[region]));
            lines.add("mass", format_args!("{:?} kg", asset.mass() as f32));
            if let Some(own) = asset.reduction() {
                lines.reduction(&own);
            }
            if let Some(skin) = asset.skin() {
                lines.0.push("its skin".into());
                lines.surface(skin)?;
            }
            if asset.bone_count() > 0 {
                lines.add("bones", asset.bone_count());
            }
        }
    }
    Ok(lines.0.join("\n"))
}

impl Lines {
    fn add(&mut self, label: &str, text: impl Display) {
        self.0.push(format!("  {label:<11}{text}"));
    }

    fn reduction(&mut self, own: &Reduction<'_>) {
        let base = if own.pins.is_empty() { "free".into() } else { format!("on {} pins", own.pins.len()) };
        self.add("reduced", format_args!("{} modes, {}, {base}", own.modes, name_of(METHODS, own.method)));
        if own.cubature_points > 0 {
            self.add(
                "cubature",
                format_args!(
                    "{} points, which err by {:.1}%",
                    own.cubature_points,
                    100.0 * own.cubature_error
                ),
            );
        }
        let frequencies: Vec<_> = own.frequencies.iter().map(|hertz| format!("{hertz:.3}")).collect();
        self.add("rings at", format_args!("{} Hz", frequencies.join(", ")));
    }

    fn cells(&mut self, mesh: &VolumeMesh) {
        let used = mesh.used_nodes().len();
        match mesh.nodes().len() - used {
            0 => self.add("nodes", used),
            unused => self.add("nodes", format_args!("{used}, and {unused} that no element uses")),
        }
        let partial = match mesh.fills().iter().filter(|&&fill| fill < 1.0).count() {
            0 => String::new(),
            count => format!(", {count} of them partly filled"),
        };
        let (triangles, segments) = (mesh.triangles().len(), mesh.segments().len());
        let elements = match (triangles, segments) {
            (0, 0) => format!("{} tets, {} hexes{partial}", mesh.tets().len(), mesh.hexes().len()),
            (_, 0) => format!("{triangles} triangles"),
            _ => format!("{segments} segments of radius {:?} m", mesh.radius() as f32),
        };
        self.add("elements", elements);
        self.add("bounds", format_args!("{} m", Bounds::of_mesh(mesh)));
        if triangles + segments == 0 {
            self.add("volume", format_args!("{:?} m³", mesh.volume() as f32));
        }

        let quality = mesh.quality();
        let (worst, median) = (quality.worst, quality.median);
        let worst = if worst > 0.0 && worst < 0.01 { format!("{worst:.1e}") } else { format!("{worst:.2}") };
        self.add("quality", format_args!("worst {worst}, median {median:.2} (1 is a regular element)"));
        let repairs = [
            (quality.reversed, "inside out (turned round)"),
            (quality.flat, "flat (left out)"),
            (quality.slivers, "too thin (softened)"),
            (quality.welded, "doubled vertices (welded)"),
            (quality.non_manifold, "edges of more than two triangles (hinged in turn)"),
        ];
        let made = repairs.iter().filter(|repair| repair.0 > 0);
        self.add("repaired", listed(made.map(|(count, repair)| format!("{count} {repair}")), "nothing"));
    }

    fn regions(&mut self, mesh: &VolumeMesh, material_of: impl Fn(usize) -> Option<Material>) {
        let mut sizes = vec![0; mesh.regions().len()];
        mesh.element_regions().iter().for_each(|&region| sizes[region as usize] += 1);
        for (index, (region, size)) in mesh.regions().iter().zip(sizes).enumerate() {
            let material = material_of(index).map_or("no material".into(), values_of);
            self.add("region", format_args!("{}: {size} elements, {material}", shown(&region.name)));
        }
    }

    fn surface(&mut self, mesh: &SurfaceMesh) -> Result<()> {
        self.add("vertices", mesh.positions().len());
        self.add("triangles", mesh.triangles().len());
        self.add(
            "bounds",
            format_args!("{} m", Bounds::of(mesh.positions().iter().map(|&at| Vector::from(at)))),
        );
        match mesh.volume() {
            Some(volume) => self.add("volume", format_args!("{:?} m³", volume as f32)),
            None => self.add("volume", "none: it is open or not consistently wound, which voxelising allows"),
        }
        let attributes = [
            (mesh.normals().len(), "normals"),
            (mesh.tangents().len(), "tangents"),
            (mesh.uvs().len(), "UVs"),
            (mesh.bone_weights().len(), "bone weights"),
            (mesh.paint().len(), "painted softness"),
        ];
        let present = attributes.iter().filter(|attribute| attribute.0 > 0);
        self.add("attributes", listed(present.map(|attribute| attribute.1.into()), "none"));
        mesh.skeleton().map_or(Ok(()), |skeleton| self.skeleton(skeleton))
    }

    fn skeleton(&mut self, skeleton: &Skeleton) -> Result<()> {
        let bones = skeleton.bone_names();
        let names = listed(bones.iter().take(BONES_NAMED).map(|name| shown(name)), "none");
        let more = if bones.len() > BONES_NAMED { ", …" } else { "" };
        self.add("bones", format_args!("{}: {names}{more}", bones.len()));
        for (index, name) in skeleton.animation_names().iter().enumerate() {
            self.add("animation", format_args!("{}: {:.2} s", shown(name), skeleton.duration(index)?));
        }
        Ok(())
    }
}

fn listed(items: impl Iterator<Item = String>, if_empty: &str) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { if_empty.into() } else { items.join(", ") }
}

/// A name from a file, which must not be able to break a line or steer the terminal.
fn shown(name: &str) -> String {
    if name.is_empty() { "(unnamed)".into() } else { name.replace(char::is_control, "\u{fffd}") }
}

fn values_of(material: Material) -> String {
    let [young, poisson, density] = [material.young, material.poisson, material.density].map(|x| x as f32);
    let mut values = vec![format!("young = {young:e} Pa, poisson = {poisson}, density = {density} kg/m³")];
    if material.model != MaterialModel::default() {
        values.push(format!("model = {}", name_of(MODELS, material.model)));
    }
    values.extend(match material.model {
        MaterialModel::MooneyRivlin => {
            Some(format!("second_invariant = {}", material.second_invariant as f32))
        }
        MaterialModel::Polynomial => Some(format!("stiffening = {}", material.stiffening as f32)),
        MaterialModel::Spline => Some(format!("curve = {:?}", material.curve.points())),
        _ => None,
    });
    values.extend(
        LIMITS.iter().filter_map(|(key, field)| Some(format!("{key} = {}", (*field(&mut { material }))?))),
    );
    if material.thickness != Material::default().thickness {
        values.push(format!("thickness = {} m", material.thickness as f32));
    }
    if has_fibres(&material) {
        let sinew::Fibre { young, direction, contraction, .. } = material.fibre;
        values.push(format!(
            "fibre = {{ young = {young:e} Pa, direction = {direction:?}, contraction = {contraction} }}"
        ));
    }
    values.join(", ")
}
