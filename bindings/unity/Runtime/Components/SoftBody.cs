using System;
using UnityEngine;

namespace Sinew {
    /// <summary>Makes the mesh of this object's MeshFilter or SkinnedMeshRenderer a soft solid, cloth or a rope.</summary>
    // It starts after other scripts, which may make its mesh in their own Start.
    [AddComponentMenu("Sinew/Soft Body"), DisallowMultipleComponent, DefaultExecutionOrder(SinewWorld.Order - 1)]
    public sealed class SoftBody : MonoBehaviour {
        [Tooltip("What it is made of. With none, it is a firm gel.")]
        public SoftMaterial material;

        [Tooltip("Solid fills the mesh. Sheet makes cloth of its triangles. Rope runs along its longest side.")]
        public SoftForm form;

        [Tooltip("How many cells, segments or clusters lie along its longest side. A solid's cost grows faster than the cube of this.")]
        [Range(1, 64)]
        public int voxels = 8;

        [Tooltip("Saves building the cells, the factor and the modes when the body starts.")]
        public CookedSoftBody cooked;

        [Header("Solver")]
        [Tooltip("What finds its next shape. Auto is the fastest that is accurate. Static needs pins that hold it.")]
        public Core.Solver solver;

        [Tooltip("Bdf2 loses a little energy, and Euler much. The others keep it while the body touches nothing.")]
        public Core.Integrator integrator;

        [Tooltip("A cap on the solver's iterations in a step. Zero leaves it to the solver."), Min(0)]
        public int iterations;

        [Tooltip("The iterations end at one that is this share of the first. Zero leaves it to the solver."), Min(0)]
        public float tolerance;

        [Tooltip("Gives each cell eight points in place of one. They cost more, and lock near a Poisson's ratio of 0.5.")]
        public bool gaussPoints;

        [Tooltip("Scales the stiffness that keeps cells with one point from zigzagging."), Min(0)]
        public float hourglass = 1;

        [Header("Reduction")]
        [Tooltip("Makes a solid mix only this many shapes, which is far faster. 15 is usual, and 0 is off. Finding them is slow, so cook it.")]
        [Range(0, Core.Constants.MaxModes)]
        public int modes;

        [Tooltip("Polynomial is exact, and needs the St. Venant-Kirchhoff model. Cubature takes any. Auto is the first where it can be had.")]
        public Core.ReductionMethod reductionMethod;

        [Tooltip("The level of detail: the most modes that it uses now. Fewer is cheaper and stiffer, but 0 is its whole mesh.")]
        [Range(0, Core.Constants.MaxModes)]
        public int modeLimit = Core.Constants.MaxModes;

        [Header("Fibres")]
        [Tooltip("Which way the material's fibres run, in the mesh's space.")]
        public Vector3 fibreDirection = Vector3.right;

        [Tooltip("Points in the mesh's space. With two or more, each cell's fibres run along the nearest part of their line.")]
        public Vector3[] fibrePath = { };

        [Tooltip("Contracts the fibres. It can be animated."), Range(0, 1)]
        public float activation;

        [Header("Springs")]
        [Tooltip("All that is stiff in a body whose Form is Springs. Other forms ignore them.")]
        public SoftSpring[] springs = { };

        [Tooltip("For that form: each vertex's mass in kg. Vertices at one place count once. With none, it weighs what a sheet would.")]
        public float[] masses = { };

        [Header("Motion")]
        [Tooltip("Starts it as it would hang at rest under gravity. That needs pins that hold it.")]
        public bool startSettled;

        [Tooltip("Slows all motion, as air does, in 1/s."), Min(0)]
        public float massDamping;

        [Tooltip("Slows only deformation, in s. 0.01 is strong."), Min(0)]
        public float stiffnessDamping = 0.005f;

        [Tooltip("Stops stepping it while it rests.")]
        public bool canSleep = true;

        [Header("Contact")]
        [Tooltip("Coulomb's coefficient. A contact uses the geometric mean of its two sides."), Min(0)]
        public float friction = 0.6f;

        [Tooltip("Makes its own parts collide with each other.")]
        public bool selfCollision;

        [Tooltip("Layers that it passes through, besides those of the layer collision matrix.")]
        public LayerMask excludeLayers;

        [Header("Air")]
        [Tooltip("The coefficient of the wind's force along the flow. The world needs Air turned on."), Min(0)]
        public float drag = 1;

        [Tooltip("The same across the flow."), Min(0)]
        public float lift = 1;

        [Tooltip("Fills a closed sheet with gas.")]
        public bool hasGas;

        [Tooltip("Of the gas at rest, in Pa above the ambient.")]
        public float pressure;

        [Header("Tearing")]
        [Tooltip("Tearing stops before it makes more pieces than this."), Range(1, Core.Constants.MaxPieces)]
        public int maxPieces = 64;

        [Header("Skinned meshes")]
        [Tooltip("How it follows its bones: 0 is stiffly, 0.5 as the flesh would, and 1 not at all."), Range(0, 1)]
        public float softness;

        [Tooltip("Multiplies the softness by the red of each vertex's colour.")]
        public bool paintedSoftness;

        [Tooltip("How far cloth may leave its skinned pose where its softness is 1, in m."), Min(0)]
        public float maxDistance = 1;

        [NonSerialized] internal RunningBody running;
        [NonSerialized] string problem;

        public event Action<SoftContact> ContactBegan, ContactEnded;
        public event Action<Collider> TriggerEntered, TriggerExited;

        /// <summary>It or one of its pieces was torn or cut, about this point. Deformed then has a new mesh.</summary>
        public event Action<Vector3> Torn;

        /// <summary>Whether it is simulated. It starts in Start, or at the first use of a member that needs that.</summary>
        public bool IsRunning => running != null;

        /// <summary>Why it could not start or had to stop, or null.</summary>
        public string Problem => problem;

        /// <summary>Its id in SinewWorld.Current.CoreWorld. It changes when the body restarts.</summary>
        public Core.BodyId Id => Run().Id;

        /// <summary>It draws them all. Its mass, motion, forces and transform are those of the piece that keeps its Id.</summary>
        public int PieceCount => Run().Pieces.Count;

        /// <summary>In kg.</summary>
        public float Mass => (float)Run().Info.Mass;

        /// <summary>In world space, at the end of the last step.</summary>
        public Vector3 CenterOfMass => Run().Info.CentreOfMass.ToUnity();

        /// <summary>Of the centre of mass, in m/s.</summary>
        public Vector3 Velocity => Run().Info.Velocity.ToUnity();

        public bool IsSleeping => Run().Info.Asleep;

        /// <summary>Whether the last step's iterations ended before their cap. If not, it has the best shape they found.</summary>
        public bool HasConverged => Run().Info.Converged;

        /// <summary>
        /// The hidden object that draws the deformed mesh. It has no rotation or scale, and takes its materials
        /// and settings from this object's renderer in each frame.
        /// </summary>
        public MeshFilter Deformed => Run().Drawing.Filter;

        /// <summary>The box around it as it is drawn, in world space. That of a reduced body whose renderer is off is loose.</summary>
        public Bounds Bounds => Run().Drawing.Bounds;

        /// <summary>How many modes it uses. It is 0 while it runs as its whole mesh.</summary>
        public int ModesInUse => Run().Info.Modes;

        /// <summary>
        /// For a shader that deforms a reduced body: a structured buffer of 3 * (modes + 1) float4 for each vertex.
        /// Bodies that share their modes share it. It lasts until this one stops or restarts. Do not release it.
        /// </summary>
        public GraphicsBuffer SkinBasis => Run().Solid.SkinBasis;

        /// <summary>
        /// Writes a coordinate for each of its modes, and gives the rigid motion from the scaled mesh to the world.
        /// Both are as it is drawn, so call it in LateUpdate. It needs ModesInUse above 0, and makes no garbage.
        /// </summary>
        public Matrix4x4 GetModalState(Span<float> coordinates) {
            var pose = Run().World.GetModalState(Id, coordinates);
            return Matrix4x4.TRS(pose.Position.ToUnity(), pose.Rotation.ToUnity(), Vector3.one);
        }

        /// <summary>The strain and stress in each cell at the end of the last step. It costs about two steps.</summary>
        public SoftCell[] ReadCells() => Readings.CellsOf(Run());

        /// <summary>In J, at the end of the last step. It costs about a step.</summary>
        public Core.Energy ReadEnergy() => Run().World.GetEnergy(Id);

        /// <summary>Pushes the whole body. A force or an acceleration lasts for the next fixed step.</summary>
        public void AddForce(Vector3 force, ForceMode mode = ForceMode.Force) => Run().Push(force, mode);

        /// <summary>Shares a push among the nodes within a radius of a point, or gives it to the nearest.</summary>
        public void AddForceAtPosition(Vector3 force, Vector3 position, float radius, ForceMode mode = ForceMode.Force) =>
            Run().Push(force, position, radius, mode);

        /// <summary>
        /// Puts the transform at a place, and the body with it, undisturbed. For a skinned mesh, that is the
        /// transform of its Animator.
        /// </summary>
        public void Teleport(Vector3 position, Quaternion rotation) => Run().Placement.Teleport(position, rotation);

        /// <summary>Cuts right through all its pieces, along a plane in world space. It is true if any was opened.</summary>
        public bool CutAlongPlane(Vector3 point, Vector3 normal) =>
            Run().Cut((world, piece) => world.CutAlongPlane(piece, point.ToCore(), normal.ToCore()));

        /// <summary>Cuts where a straight blade passes between two places. The strokes of successive frames join.</summary>
        public bool CutWithBlade(Vector3 fromHilt, Vector3 fromTip, Vector3 toHilt, Vector3 toTip) {
            Core.Blade from = new Core.Blade(fromHilt.ToCore(), fromTip.ToCore()), to = new Core.Blade(toHilt.ToCore(), toTip.ToCore());
            return Run().Cut((world, piece) => world.CutWithBlade(piece, from, to));
        }

        /// <summary>Starts again, whole and at rest where the transform is. Call it after editing the mesh's vertices.</summary>
        public void Restart() {
            Stop(null);
            TryStart();
        }

        RunningBody Run() {
            TryStart();
            if (running != null) return running;
            throw new InvalidOperationException($"The soft body '{name}' is not running: {problem ?? WhyIdle()}");
        }

        string WhyIdle() {
            if (!Application.isPlaying) return "Sinew runs only in Play mode.";
            if (!enabled || !gameObject.activeInHierarchy) return "it is not enabled.";
            return "Unity has yet to enable it. Use it in Start or later, not in Awake or OnEnable.";
        }

        void TryStart() {
            if (running != null || problem != null || !isActiveAndEnabled || !Application.isPlaying) return;
            try {
                running = SinewWorld.Current.Open().Add(this);
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Stop(failure);
            }
        }

        internal void Stop(Exception failure) {
            running?.Dispose();
            running = null;
            problem = failure?.Message;
            if (failure != null) Report.Error(this, problem);
        }

        internal void Raise(Core.EventKind kind, SoftContact contact) {
            if (kind == Core.EventKind.ContactBegin) ContactBegan?.Invoke(contact);
            else if (kind == Core.EventKind.ContactEnd) ContactEnded?.Invoke(contact);
            else if (kind == Core.EventKind.TriggerEnter) TriggerEntered?.Invoke(contact.Collider);
            else if (kind == Core.EventKind.TriggerExit) TriggerExited?.Invoke(contact.Collider);
            else if (kind == Core.EventKind.Torn) Torn?.Invoke(contact.Point);
        }

        // Not OnEnable, which comes before a script that adds this component can set it up.
        void Start() => TryStart();

        void FixedUpdate() {
            if (running != null && running.IsOutdated) Stop(null);
            TryStart();
        }

        void OnValidate() => problem = null;

        void OnDisable() => Stop(null);
    }
}
