package dev.quasinorm.cuda;

import org.junit.jupiter.api.Tag;

/** The same solves with every product by the backend's own kernels. */
@OnDevice(cublas = false)
@Tag("slow")
class AgreementWithoutCublasTest extends AgreementTest {}
