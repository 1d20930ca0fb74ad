package dev.quasinorm.cli.internal.common;

import dev.quasinorm.Options;
import picocli.CommandLine.Option;

/** The flags that choose a backend. */
public final class BackendArguments {
    @Option(names = "--backend", paramLabel = "B", description = "auto, cpu, cuda or cuda:DEVICE. Default: auto.")
    private String backend = "auto";

    @Option(names = "--no-fallback", description = "Fail if that backend cannot run, rather than use the CPU.")
    private boolean noFallback;

    public Options applyTo(Options options) {
        return options.withBackend(backend).withFallback(!noFallback);
    }
}
