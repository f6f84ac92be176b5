//! The simulation, through the public Rust API.

mod bad_input;
mod bodies;
mod bones;
mod chaos;
mod colliders;
mod contact;
mod cooking;
mod dynamics;
mod equilibrium;
mod events;
mod hooks;
mod host_input;
mod materials;
mod queries;
mod rigids;
mod scene;
mod settings;
mod skin;
mod sleep;
mod solids;
mod solvers;
mod stage;
mod statics;
mod time;
