namespace Wkb.Tests.Series;

[WkbCoefficient("x")]
internal sealed partial class Linear;

[WkbCoefficient("exp(5*x)")]
internal sealed partial class Exponential;

[WkbCoefficient("(c1 + c2*x + c3*x^2)^-2")]
internal sealed partial record InverseSquare(double c1, double c2, double c3);

[WkbCoefficient("0.1 + pi*x/3")]
internal sealed partial class Literals;

[WkbCoefficient("level + height*cos(x)")]
internal sealed partial record Ripple(double level, double height);

[WkbCoefficient("1 + height*exp(-((x - centre)/width)^2)")]
internal sealed partial record Bump(double height, double centre, double width);

[WkbCoefficient("1/(x - 0.37)^2")]
internal sealed partial class Pole;

[WkbCoefficient("(x - 0.37)^2")]
internal sealed partial class DoubleZero;

[WkbCoefficient("1 + abs(x - 0.37)")]
internal sealed partial class Kink;

[WkbCoefficient("x < 0.37 ? 1 : x < 0.3701 ? 2 : 1")]
internal sealed partial class ThinStep;

[WkbCoefficient("2 + sin(1000000*x)")]
internal sealed partial class Rough;

[WkbCoefficient("1 + x", Damping = "x^2/3")]
internal sealed partial class Damped;

[WkbCoefficient("1 + i*x")]
internal sealed partial class Absorbing;
