//! One file for each section of the header, which is generated in the order of this list.
//!
//! A section may use only the types of those above it. The blank lines stop rustfmt from sorting them.

pub mod status;

mod version;

mod limits;

mod geometry;

mod vectors;

mod material;

mod mesh;

mod mesh_files;

mod volume;

mod volume_output;

mod surface;

mod thin;

mod skeleton;

mod asset;

mod asset_output;

mod hooks;

mod world;

mod statistics;

mod solver;

mod filter;

mod body;

mod body_output;

mod analysis;

mod body_input;

mod skin;

mod bones;

mod pins;

mod guide;

mod shape;

mod rigid;

mod collider;

mod attachment;

mod joint;

mod ragdoll;

mod contact;

mod event;

mod query;

mod grab;

mod tearing;

mod reduced;

mod cooking;
