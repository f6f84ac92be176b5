using UnityEditor;

namespace Sinew.Editing {
    /// <summary>A model that is imported again keeps its Mesh object, so a preview cannot tell that it changed.</summary>
    internal sealed class Reimports : AssetPostprocessor {
        static void OnPostprocessAllAssets(
            string[] imported, string[] deleted, string[] moved, string[] movedFrom, bool didDomainReload) => Preview.Forget();
    }
}
