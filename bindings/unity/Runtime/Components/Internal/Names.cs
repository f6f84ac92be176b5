using System.Collections.Generic;

namespace Sinew {
    /// <summary>The component for each id. A retired id lasts until the events of its removal have been told.</summary>
    internal sealed class Names<TId, TComponent> where TComponent : class {
        readonly Dictionary<TId, TComponent> components = new Dictionary<TId, TComponent>();
        readonly List<TId> retired = new List<TId>();

        public void Add(TId id, TComponent component) => components.Add(id, component);

        public void Retire(TId id) => retired.Add(id);

        public TComponent Find(TId id) {
            TComponent component;
            return components.TryGetValue(id, out component) ? component : null;
        }

        public void ForgetRetired() {
            foreach (var id in retired) components.Remove(id);
            retired.Clear();
        }
    }
}
