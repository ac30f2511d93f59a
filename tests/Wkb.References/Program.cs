// Checks the reference files in a folder through WkbFormula: all that it knows, or those named after the folder.
using Wkb.References;

if (args is not [string folder, .. string[] names] || names.Except(ReferenceChecks.Files).Any())
{
    Console.Error.WriteLine(
        $"Give the folder of the reference files, then any of: {string.Join(' ', ReferenceChecks.Files)}");
    return 2;
}

int missed = 0;
foreach (string file in names.Length > 0 ? names : ReferenceChecks.Files)
{
    (int cases, List<string> misses) = ReferenceChecks.Run(folder, file);
    misses.ForEach(Console.WriteLine);
    Console.WriteLine($"{file}: {cases} cases, {misses.Count} misses");
    missed += misses.Count;
}

bool modelHolds = ModelCheck.Holds();
Console.WriteLine($"a model with data: {(modelHolds ? "right" : "wrong")}");
return missed == 0 && modelHolds ? 0 : 1;
