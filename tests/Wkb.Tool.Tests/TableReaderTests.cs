using System.Text;
using Wkb.Tool.Input;
using Wkb.Tool.Tables;

namespace Wkb.Tool.Tests;

public class TableReaderTests
{
    private const string Clean = "-1.5,0.001\n0,2\n2.25,-1234.5\n";

    private static readonly double[][] s_clean = [[-1.5, 0, 2.25], [0.001, 2, -1234.5]];

    [Theory]
    [InlineData("commas", Clean)]
    [InlineData("commas and spaces", " -1.5, 0.001\n 0 , 2 \n2.25 ,-1234.5")]
    [InlineData("semicolons", "-1.5;0.001\n0;2\n2.25;-1234.5\n")]
    [InlineData("bars", "-1.5|0.001\n0|2\n2.25|-1234.5\n")]
    [InlineData("tabs", "-1.5\t0.001\n0\t2\n2.25\t-1234.5\n")]
    [InlineData("tabs that align", "-1.5\t0.001\n0\t\t2\n2.25 \t-1234.5\n")]
    [InlineData("spaces", "  -1.5    0.001\n   0      2\n   2.25  -1234.5  \n")]
    [InlineData("decimal commas", "-1,5;0,001\n0;2\n2,25;-1234,5\n")]
    [InlineData("decimal commas and tabs", "-1,5\t0,001\n0\t2\n2,25\t-1234,5\n")]
    [InlineData("decimal commas and spaces", "-1,5 0,001\n0 2\n2,25 -1234,5\n")]
    [InlineData("decimal commas in quotes", "\"-1,5\",\"0,001\"\n0,2\n\"2,25\",\"-1234,5\"\n")]
    [InlineData("three decimals", "-1,500;0,001\n0,000;2,000\n2,250;-1234,500\n")]
    [InlineData("thousands with commas", "-1.5,0.001\n0,2\n2.25,\"-1,234.5\"\n")]
    [InlineData("thousands with points", "-1,5;0,001\n0;2\n2,25;-1.234,5\n")]
    [InlineData("thousands with spaces", "-1,5;0,001\n0;2\n2,25;-1\u202F234,5\n")]
    [InlineData("Windows line ends", "x,V\r\n-1.5,0.001\r\n0,2\r\n2.25,-1234.5\r\n\u001A")]
    [InlineData("old Mac line ends", "-1.5,0.001\r0,2\r2.25,-1234.5\r")]
    [InlineData("comments", "# 1, 2\n% 3, 4\n-1.5,0.001 # first\n! 5, 6\n  // 7, 8\n0,2 % second\n2.25,-1234.5\n#")]
    [InlineData("a header", "x (nm),V (eV)\n" + Clean)]
    [InlineData("a header in a comment", "# V x\n0.001 -1.5\n2 0\n-1234.5 2.25\n")]
    [InlineData("a header with units", "V [eV]   x [nm]\n0.001 -1.5\n2 0\n-1234.5 2.25\n")]
    [InlineData("a row of units", "V,x\neV,nm\n0.001,-1.5\n2,0\n-1234.5,2.25\n")]
    [InlineData("a title", "Band edge of sample 12, at 300 K\n\n" + Clean)]
    [InlineData("a title with a date", "2024-03-01 second run\n" + Clean)]
    [InlineData("a title and a header", "sep=,\nSample,12\nx,V\n" + Clean)]
    [InlineData("a footer", Clean + "END\n")]
    [InlineData("empty rows", "\n,\n-1.5,0.001\n\n   \n0,2\n,,\n2.25,-1234.5\n\n")]
    [InlineData("empty columns", ",x,V,\n,-1.5,0.001,\n,0,2,\n,2.25,-1234.5,\n")]
    [InlineData("quotes", "\"x\",\"V\"\n\"-1.5\",\"0.001\"\n\"0\",\"2\"\n\"2.25\",\"-1234.5\"\n")]
    [InlineData("a column of names", "a,-1.5,0.001\n\"b, \"\"c\"\"\",0,2\nd,2.25,-1234.5\n")]
    [InlineData("a column of notes", "x,V,note\n-1.5,0.001,\"two\nlines\"\n0,2\n2.25,-1234.5,7\n")]
    [InlineData("ditto marks", "-1.5,0.001,\"\n0,2,\"\n2.25,-1234.5,\"\n")]
    [InlineData("an index", ",x,V\n0,-1.5,0.001\n1,0,2\n2,2.25,-1234.5\n")]
    [InlineData("exponents", "-15e-1,1E-3\n+0,2.\n.225e+1,-1.2345E+03\n")]
    [InlineData("Fortran", " -1.5D0 1.0D-3\n 0.0d+00 0.2Q1\n 0.225+001 -1.2345D+03\n")]
    [InlineData("printed minus signs", "−1.5,1e−3\n0,2\n2.25,−1234.5\n")]
    public void A_form_gives_the_numbers_of_the_clean_file(string form, string text) =>
        Assert.Equal(s_clean, Read(text, name: form));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void An_encoding_gives_the_same_names_and_numbers(string name, bool isMarked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] mark = isMarked ? encoding.GetPreamble() : [];
        Assert.Equal(s_clean, Read([.. mark, .. encoding.GetBytes(Clean)]));
        Assert.Equal(s_clean, Read([.. mark, .. encoding.GetBytes("µm,Höhe\n" + Clean)], "µm,höhe"));
    }

    [Theory]
    [InlineData("0,1\n1,abc\n2,3\n", "line 2: 'abc' in column 2 is not a finite number")]
    [InlineData("x,V\nO,1\n1,2\n2,3\n", "line 2: 'O' in column 1")]
    [InlineData("0.5x,1.5x\n1,2\n2,3\n", "line 1: '0.5x' in column 1")]
    [InlineData("0,\n1,2\n2,3\n", "line 1: column 2 is empty")]
    [InlineData("0\n1,2\n2,3\n", "line 1: '0' has one cell")]
    [InlineData("NaN,NaN\n1,2\n2,3\n", "line 1: 'NaN'")]
    [InlineData("0,1\n1,2\nn/a,n/a\n", "line 3: 'n/a'")]
    [InlineData("0,1\r\n\r\n#N/A,2\r\n2,3\r\n", "line 3: '#N/A'")]
    [InlineData("0,1\n1,1e999\n2,3\n", "line 2: '1e999'")]
    [InlineData("0 1\n1 1.#INF\n2 3\n", "line 2: '1.#INF'")]
    [InlineData("0;1\n1;5 %\n2;3\n", "line 2: '5 %'")]
    [InlineData("0,1\n1,2-3\n2,3\n", "line 2: '2-3'")]
    [InlineData("0,1\n1,.\n2,3\n", "line 2: '.'")]
    [InlineData("0,1\n1,2,5\n2,3\n", "line 2: '1,2,5' has 3 cells, where the other rows have 2")]
    [InlineData("0 1\n1 2\n3", "line 3: '3' has one cell")]
    [InlineData("x,V,note\n0,1,\"a\nb\"\n1,?\n2,3\n", "line 4: '?'")]
    [InlineData("0;1.5\n1;2,5\n", "line 2: '1.5' on line 1 has a decimal point, but '2,5' on line 2")]
    [InlineData("0\t500\n1\t1,250\n", "line 2: '1,250' may have three decimals")]
    [InlineData("0;500\n1;1.250\n", "line 2: '1.250' may have three decimals")]
    [InlineData("0,5,1,5\n1,5,2,5\n", "line 1: it is not clear which of the columns")]
    [InlineData("i,z,Ec\n0,5,1\n1,6,2\n", "line 2: it is not clear which of the columns 1 'i', 2 'z', 3 'Ec'")]
    [InlineData("V,z\n0,5\n1,6\n", "line 2: it is not clear which of the columns")]
    [InlineData("x,V,V\n0,5,1\n1,6,2\n", "more than one column 'V'")]
    [InlineData("1\n2\n", "line 2: '2' does not hold two numbers")]
    [InlineData("# nothing\n", "has no rows")]
    [InlineData("PK\u0003\u0004\u0014\0\0\0", "is not text")]
    public void A_fault_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<MistakeException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_named_decimal_mark_settles_the_doubt()
    {
        Assert.Equal([500, 1250], Read("0;500\n1;1,250\n", mark: DecimalMark.Point)[1]);
        Assert.Equal([500, 1.25], Read("0;500\n1;1,250\n", mark: DecimalMark.Comma)[1]);
        Assert.Throws<MistakeException>(() => Read("0;500\n1;1,25\n", mark: DecimalMark.Point));
    }

    [Theory]
    [InlineData("3,1")]
    [InlineData("z,Ec")]
    [InlineData("Z (nm), ec")]
    [InlineData("value=Ec,x=3")]
    public void Columns_are_chosen_by_name_or_number(string choice) =>
        Assert.Equal(s_clean, Read("Ec/eV;n;z (nm)\n0.001;7;-1.5\n2;n/a;0\n-1234.5;9;2.25\n", choice));

    [Fact]
    public void Random_tables_survive_every_separator_mark_and_format()
    {
        var random = new Random(19);
        for (int trial = 0; trial < 2000; trial++)
        {
            string format = random.GetItems(["R", "E16", "F0", "F1", "F3", "F6", "G4", "N2"], 1)[0];
            string separator = random.GetItems([",", ", ", ";", "; ", "\t", " ", "   "], 1)[0];
            bool isGerman = random.Next(2) == 0;
            string Cell() => ((random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-2, 6)))
                .ToString(format, CultureInfo.InvariantCulture);
            string Saved(string cell)
            {
                cell = isGerman ? string.Concat(cell.Select(c => c == '.' ? ',' : c == ',' ? '.' : c)) : cell;
                return separator[0] == ',' && cell.Contains(',', StringComparison.Ordinal) ? $"\"{cell}\"" : cell;
            }

            string[][] rows = [.. Enumerable.Range(0, random.Next(2, 9)).Select(_ => new[] { Cell(), Cell() })];
            string text = string.Join('\n', rows.Select(row => string.Join(separator, row.Select(Saved))));
            double[] Expected(int column) =>
                [.. rows.Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
            double[][] read;
            try
            {
                read = Read(text);
            }
            catch (MistakeException doubt) when (doubt.Message.Contains("--decimal", StringComparison.Ordinal))
            {
                read = Read(text, mark: isGerman ? DecimalMark.Comma : DecimalMark.Point);
            }

            Assert.Equal([Expected(0), Expected(1)], read);
        }
    }

    [Fact]
    public void Any_text_gives_numbers_or_a_mistake()
    {
        var random = new Random(20);
        int read = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            var text = new StringBuilder("x,V\n" + Clean);
            for (int change = random.Next(1, 6); change > 0; change--)
            {
                text.Insert(
                    random.Next(text.Length + 1), random.GetItems<char>("\",;\t .\r\n#%-+eD1x(−", random.Next(1, 3)));
            }

            Exception? failure = Record.Exception(() => Read(text.ToString()));
            Assert.True(failure is null or MistakeException, $"{text}\n{failure}");
            read += failure is null ? 1 : 0;
        }

        Assert.InRange(read, 1, 4999);
    }

    [Fact]
    public void A_million_rows_are_read()
    {
        double[][] columns = Read(string.Concat(Enumerable.Range(0, 1_000_000).Select(i => $"{i};{i},25\n")));
        Assert.Equal(1_000_000, columns[0].Zip(columns[1]).Count(row => row.First + 0.25 == row.Second));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_before_it_is_read()
    {
        using var folder = new Folder();
        using FileStream file = File.Create(folder["huge.csv"]);
        file.SetLength((TextFile.MaxMegabytes << 20) + 1L);
        Assert.Contains(
            "larger than 256 MB", Assert.Throws<MistakeException>(() => TextFile.Read(file, "huge.csv")).Message);
        Assert.Equal(0, file.Position);
    }

    private static double[][] Read(
        string text, string? choice = null, DecimalMark? mark = null, string name = "file") =>
        Read(Encoding.UTF8.GetBytes(text), choice, mark, name);

    private static double[][] Read(byte[] bytes, string? choice = null, DecimalMark? mark = null, string name = "file")
    {
        using var stream = new MemoryStream(bytes);
        var file = new TableFile(name, TextFile.Read(stream, name));
        Dictionary<string, int> columns = ColumnChoice.Of(file, choice, ["x", "value"], ("x", "V")).Columns;
        return
        [
            .. file.Read([columns["x"], columns["value"]], mark, default).Columns.Select(column => column.ToArray()),
        ];
    }
}
