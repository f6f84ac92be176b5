//! From a mesh and a form to the matter of an asset: its elements, their materials, and the skin that they carry.

use super::{AssetDesc, materials_by_region};
use crate::element::thin::clusters_of;
use crate::element::{Form, Formulation, Spring, check_length};
use crate::error::{Error, Result, check_range};
use crate::limits::MAX_CLUSTERS;
use crate::material::Material;
use crate::math::geometry::area_vector;
use crate::mesh::{Mesh, SkinWeights, SurfaceMesh, VolumeMesh, Welded, embed, voxelize};

pub(super) struct Matter {
    pub mesh: VolumeMesh,
    pub materials: Vec<Material>,
    pub formulation: Formulation,
    pub skin: Option<(SurfaceMesh, Vec<SkinWeights>)>,
}

impl Matter {
    pub fn new(mesh: Mesh, desc: &AssetDesc) -> Result<Self> {
        let AssetDesc { form, gauss_points, hourglass, nodal_volume, max_distance, .. } = *desc;
        let (fibres, springs, masses) = (desc.fibres.clone(), desc.springs.clone(), desc.masses.clone());
        let mut formulation = Formulation {
            form,
            gauss_points,
            hourglass,
            nodal_volume,
            fibres,
            springs,
            masses,
            max_distance,
            depth: 0.0,
        };
        let on_nodes =
            |nodes: Vec<u32>| nodes.into_iter().map(|node| SkinWeights::of(&[node], &[1.0])).collect();
        let (mesh, own_skin) = match mesh {
            Mesh::Volume(_) if form == Form::Clusters => {
                return Err(Error::invalid("form", "= clusters needs a surface"));
            }
            Mesh::Volume(mesh) if mesh.segments().is_empty() => (mesh, None),
            Mesh::Volume(mesh) => {
                let (tubes, nodes) = mesh.tubes()?;
                (mesh, Some((tubes, on_nodes(nodes))))
            }
            Mesh::Surface(surface) if form == Form::Solid => {
                let (cells, homes) = voxelize(&surface, desc.voxels)?;
                let weights = desc.skin.is_none().then(|| embed(&cells, surface.positions(), &homes));
                (cells, weights.map(|weights| (surface, weights)))
            }
            Mesh::Surface(surface) => {
                let Welded { mut mesh, nodes, sources } = surface.welded()?;
                weld(&mut formulation, &surface, &nodes, &sources)?;
                let mut weights: Vec<_> = on_nodes(nodes);
                adopt_strays(&mesh, &surface, &mut weights);
                if form == Form::Clusters {
                    mesh = add_clusters(mesh, &surface, desc, &mut formulation)?;
                }
                (mesh, Some((surface, weights)))
            }
        };
        let materials = materials_by_region(&mesh, &desc.materials)?;
        formulation.check(&mesh)?;
        check_thin(&mesh, &materials, &formulation)?;
        let skin =
            desc.skin.as_ref().map(|skin| (skin.clone(), embed(&mesh, skin.positions(), &[]))).or(own_skin);
        Ok(Self { mesh, materials, formulation, skin })
    }
}

/// Renumbers what the host gave by vertex or by triangle, and takes the warp from the UVs.
fn weld(
    formulation: &mut Formulation,
    surface: &SurfaceMesh,
    nodes: &[u32],
    sources: &[usize],
) -> Result<()> {
    let Formulation { fibres, masses, springs, .. } = formulation;
    check_length("fibres", fibres.len(), surface.triangles().len(), "triangles")?;
    if !fibres.is_empty() || !surface.uvs().is_empty() {
        *fibres = sources
            .iter()
            .map(|&source| fibres.get(source).copied().unwrap_or_else(|| surface.along_u(source).into()))
            .collect();
    }
    check_length("masses", masses.len(), nodes.len(), "vertices")?;
    let given = std::mem::take(masses);
    for (&node, mass) in nodes.iter().zip(given) {
        masses.resize(masses.len().max(node as usize + 1), 0.0);
        masses[node as usize] += mass;
    }
    for (at, spring) in springs.iter_mut().enumerate() {
        let [Some(&from), Some(&to)] = spring.vertices.map(|vertex| nodes.get(vertex as usize)) else {
            return Err(Error::invalid(
                "springs",
                format_args!(
                    "entry {at} joins {:?}, but there are {} vertices",
                    spring.vertices,
                    nodes.len()
                ),
            ));
        };
        spring.vertices = [from, to];
    }
    Ok(())
}

/// A vertex whose triangles were all left out goes with the nearest that was not.
fn adopt_strays(mesh: &VolumeMesh, surface: &SurfaceMesh, weights: &mut [SkinWeights]) {
    let used = mesh.used_nodes();
    let strays: Vec<usize> =
        (0..weights.len()).filter(|&vertex| used.binary_search(&weights[vertex].nodes[0]).is_err()).collect();
    let points: Vec<_> = strays.iter().map(|&vertex| surface.positions()[vertex]).collect();
    strays.into_iter().zip(embed(mesh, &points, &[])).for_each(|(vertex, own)| weights[vertex] = own);
}

/// Adds a node at the centre of each cluster. A closed surface gets the mass of all that it holds, spread by area.
fn add_clusters(
    mesh: VolumeMesh,
    surface: &SurfaceMesh,
    desc: &AssetDesc,
    formulation: &mut Formulation,
) -> Result<VolumeMesh> {
    check_range("clusters", desc.clusters.into(), 1.0..=MAX_CLUSTERS.into(), "3 is usual")?;
    if !(desc.springs.is_empty() && desc.masses.is_empty()) {
        return Err(Error::invalid(
            "form",
            "= clusters takes no springs and no masses (use the form springs)",
        ));
    }
    let used = mesh.used_nodes();
    let points: Vec<_> = used.iter().map(|&node| mesh.nodes()[node as usize]).collect();
    let mut centres = Vec::new();
    for (centre, members) in (mesh.nodes().len() as u32..).zip(clusters_of(&points, desc.clusters)) {
        let members: Vec<u32> = members.into_iter().map(|member| used[member as usize]).collect();
        formulation.springs.extend(members.iter().map(|&node| Spring {
            vertices: [centre, node],
            stiffness: 1.0,
            length: None,
        }));
        centres.push(mesh.middle(&members).into());
    }
    let area: f64 =
        mesh.triangles().iter().map(|triangle| area_vector(&mesh.corners(triangle)).norm() / 2.0).sum();
    formulation.depth = surface.volume().map_or(0.0, |volume| volume / area);
    Ok(mesh.with_more_nodes(centres))
}

/// Refuses what a thin body's elements cannot express.
pub(super) fn check_thin(mesh: &VolumeMesh, materials: &[Material], formulation: &Formulation) -> Result<()> {
    for material in materials.iter().filter(|_| mesh.is_thin()) {
        let is_bare = !formulation.form.has_elements();
        if !material.is_corotated() {
            return Err(Error::invalid(
                "model",
                "must be corotated or arap for a sheet, a rope, springs or clusters",
            ));
        } else if material.fibre.young > 0.0 {
            return Err(Error::invalid("fibre.young", "is for solids (give a sheet a weft)"));
        } else if material.yield_strain.is_some() && (is_bare || mesh.triangles().is_empty()) {
            return Err(Error::invalid(
                "yield_strain",
                "is for solids and sheets, not for ropes, springs or clusters",
            ));
        } else if material.tear_strain.is_some() && is_bare {
            return Err(Error::invalid(
                "tear_strain",
                "is for solids, sheets and ropes, not for springs or clusters",
            ));
        }
    }
    Ok(())
}
