namespace Wkb.CompilerServices;

/// <summary>
/// Takes the kernel of a coefficient in place of a solve. It travels in the options, so that every coefficient hands
/// its kernel over, also one that an earlier release has generated.
/// </summary>
internal interface IKernelReceiver
{
    void Receive<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel;
}
