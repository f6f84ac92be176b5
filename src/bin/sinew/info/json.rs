//! `sinew info --json`. Every kind of file has the same first keys, and one that does not apply is null.

use serde_json::{Value, json};
use sinew::{Quality, Reduction, VolumeMesh};

use super::Content;
use crate::reduction::METHODS;
use crate::scene::settings::name_of;

pub fn describe(content: &Content) -> Value {
    match content {
        Content::Volume(mesh) => of_cells(mesh, 0),
        Content::Cooked(asset) => {
            let mut info = of_cells(asset.mesh(), asset.skin().map_or(0, |skin| skin.triangles().len()));
            if let Some(own) = asset.reduction() {
                (info["frequencies_hz"], info["reduced"]) = (own.frequencies.into(), reduction(&own));
            }
            info
        }
        Content::Surface(mesh, asset) => {
            let mut info = json!({
                "nodes": null,
                "tets": 0,
                "hexes": 0,
                "triangles": mesh.triangles().len(),
                "volume": mesh.volume(),
                "quality": null,
                "repairs": null,
            });
            if let Some(asset) = asset {
                info["cells"] = of_cells(asset.mesh(), 0);
            }
            info
        }
    }
}

fn of_cells(mesh: &VolumeMesh, triangles: usize) -> Value {
    let quality = mesh.quality();
    json!({
        "nodes": mesh.used_nodes().len(),
        "tets": mesh.tets().len(),
        "hexes": mesh.hexes().len(),
        "triangles": triangles,
        "volume": mesh.volume(),
        "quality": { "worst": quality.worst, "median": quality.median },
        "repairs": repairs(&quality),
    })
}

pub fn reduction(own: &Reduction<'_>) -> Value {
    json!({
        "method": name_of(METHODS, own.method),
        "modes": own.modes,
        "pins": own.pins.len(),
        "cubature_points": own.cubature_points,
        "cubature_error": own.cubature_error,
    })
}

pub fn repairs(quality: &Quality) -> Value {
    let Quality { reversed, flat, slivers, welded, non_manifold, .. } = quality;
    json!({ "reversed": reversed, "flat": flat, "slivers": slivers, "welded": welded, "non_manifold": non_manifold })
}
