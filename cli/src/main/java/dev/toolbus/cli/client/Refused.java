package dev.toolbus.cli.client;

import dev.toolbus.cli.support.Failure;

/** The API answered with a problem. */
public final class Refused extends Failure {
    private static final long serialVersionUID = 1;

    private final int status;

    Refused(int status, String detail) {
        super("%s (HTTP %d)", detail, status);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
