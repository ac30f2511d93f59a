using System.Runtime.Versioning;
using Wkb.Tool.Files;

namespace Wkb.Tool.Tests;

/// <summary>No run loses a file, or writes one that it was not asked for.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FileTests : IDisposable
{
    private const string Line = "solve 0 --from 0 --to 1 --points 2 --quiet", Csv = "x,y,dy\n0,1,0\n1,1,0\n";

    private const string Box = "0,0\n1,0\n";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxTheory]
    [InlineData("lnk/out.csv")]
    [InlineData("lnk/../data.csv")]
    public void A_path_through_a_linked_folder_leads_where_the_system_says(string path)
    {
        LinkFolder();
        File.CreateSymbolicLink(_folder["real/sub/out.csv"], "../data.csv");
        _folder.Holding("bystander", "data.csv");
        Assert.Equal(0, Outcome.Of($"{Line} --output \"{_folder[path]}\"").Code);
        Assert.Equal("bystander", File.ReadAllText(_folder["data.csv"]));
        Assert.Equal(Csv, File.ReadAllText(_folder["real/data.csv"]));
        Assert.Equal("../data.csv", new FileInfo(_folder["real/sub/out.csv"]).LinkTarget);
    }

    [LinuxFact]
    public void A_table_is_found_through_a_linked_folder()
    {
        LinkFolder();
        _folder.Holding(Box, "real/w.csv");
        _folder.Holding("0,5\n1,5\n", "w.csv");
        Outcome.Of($"levels --count 1 --table \"{_folder["lnk/../w.csv"]}\"").AssertNear("energy", [Math.PI * Math.PI]);
    }

    [LinuxTheory]
    [InlineData("--table real/sub/w.csv --output lnk/w.csv")]
    [InlineData("--table lnk/../sub/w.csv --output ./real/sub/w.csv")]
    [InlineData("--table - --output lnk/w.csv <real/sub/w.csv")]
    public void The_table_is_not_replaced_under_another_name(string files)
    {
        LinkFolder();
        _folder.Holding(Box, "real/sub/w.csv");
        Shell.Run(_folder, $"wkb levels {files}").AssertRefused(2, "name the same file");
        Assert.Equal(Box, File.ReadAllText(_folder["real/sub/w.csv"]));
    }

    [LinuxFact]
    public void A_loop_of_links_is_refused()
    {
        File.CreateSymbolicLink(_folder["a"], "a");
        Outcome.Of($"{Line} --output \"{_folder["a"]}\"").AssertRefused(1, "form a loop");
    }

    [LinuxTheory]
    [InlineData("/dev/stdout", 1)]
    [InlineData("/proc/self/fd/2", 2)]
    [InlineData("/dev/fd/7", 7)]
    [InlineData("log", 1)]
    public void An_open_file_is_added_to(string name, int descriptor)
    {
        _folder.Holding("old\n", "log");
        Shell.Run(_folder, $"{{ wkb {Line} --output {name}; echo end >&{descriptor}; }} {descriptor}>>log");
        Assert.Equal($"old\n{Csv}end\n", File.ReadAllText(_folder["log"]));
    }

    [LinuxFact]
    public void Pipes_are_read_and_written() => Assert.Equal(
        Csv,
        Shell.Run(_folder, $"wkb solve --table <(printf '{Box}') --points 2 --output /dev/fd/5 5>&1 | cat").Out);

    [LinuxFact]
    public void A_descriptor_of_the_runtime_is_not_written_to() =>
        Shell.Run(_folder, $"wkb {Line} --output /dev/fd/4 3>&- 4>&-").AssertRefused(1, "it is not open");

    [LinuxTheory]
    [InlineData("600")]
    [InlineData("775")]
    public void A_file_keeps_its_mode_and_its_owner(string mode)
    {
        string file = _folder.Holding("old", "y.csv");
        string give = Environment.IsPrivilegedProcess ? "chown 12:34 y.csv;" : "";
        string before = Shell.Run(_folder, $"{give} chmod {mode} y.csv; stat -c '%a %u %g' y.csv").Out;
        Assert.Equal(0, Outcome.Of($"{Line} --output {file}").Code);
        Assert.StartsWith(mode, before, StringComparison.Ordinal);
        Assert.Equal(before + Csv, Shell.Run(_folder, "stat -c '%a %u %g' y.csv; cat y.csv").Out);
    }

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void A_read_only_file_is_left_alone(string text)
    {
        string file = _folder.Holding(text, "y.csv");
        File.SetAttributes(_folder["y.csv"], FileAttributes.ReadOnly);
        Outcome run = Outcome.Of($"{Line} --output {file}");
        File.SetAttributes(_folder["y.csv"], FileAttributes.Normal);
        run.AssertRefused(1, "read-only");
        Assert.Equal(text, File.ReadAllText(_folder["y.csv"]));
    }

    [LinuxFact]
    public void A_new_file_can_be_made_in_shared_memory()
    {
        string path = $"/dev/shm/wkb-test-{Path.GetRandomFileName()}";
        Assert.Equal(0, Outcome.Of($"{Line} --output {path}").Code);
        string written = File.ReadAllText(path);
        File.Delete(path);
        Assert.Equal(Csv, written);
    }

    [LinuxFact]
    public void A_plot_that_cannot_be_written_leaves_the_numbers_as_they_were()
    {
        File.CreateSymbolicLink(_folder["y.svg"], "/dev/full");
        Outcome.Of($"{Line} --output {_folder.Holding("old", "y.csv")} --plot \"{_folder["y.svg"]}\"")
            .AssertRefused(1, "--plot: cannot write");
        Assert.Equal("old", File.ReadAllText(_folder["y.csv"]));
        Assert.Equal(["y.csv", "y.svg"], _folder.Names);
    }

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    [InlineData(null)]
    public void A_file_is_taken_back_if_the_next_one_fails(string? old)
    {
        if (old is not null)
        {
            _folder.Holding(old, "first");
        }

        PendingFile[] files = [PendingFile.For(_folder["first"], "-"), PendingFile.For(_folder["second"], "-")];
        Array.ForEach(files, file => file.Write(draft => draft.Write("new"u8)));
        Directory.CreateDirectory(_folder["second"]);
        Assert.Throws<IOException>(() => Delivery.Commit(files, () => { }));
        Array.ForEach(files, file => file.Dispose());
        Assert.Equal(old, File.Exists(_folder["first"]) ? File.ReadAllText(_folder["first"]) : null);
        Assert.Equal(old is null ? ["second"] : ["first", "second"], _folder.Names);
    }

    private void LinkFolder()
    {
        Directory.CreateDirectory(_folder["real/sub"]);
        Directory.CreateSymbolicLink(_folder["lnk"], "real/sub");
    }
}
