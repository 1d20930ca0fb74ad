package dev.quasinorm.internal.runtime;

import dev.quasinorm.spi.Workload;

/**
 * What a job asks of its backend.
 *
 * @param name {@code auto}, or a backend with any device
 * @param fallback whether the CPU may take its place
 * @param threads the most of the host's threads that may compute
 * @param work what {@code auto} chooses by
 */
public record BackendRequest(String name, boolean fallback, int threads, Workload work) {}
