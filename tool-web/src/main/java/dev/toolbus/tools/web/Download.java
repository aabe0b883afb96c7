package dev.toolbus.tools.web;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * A response with its body.
 *
 * @param url after redirects
 * @param charset as the Content-Type header names it
 * @param cut the body is only the start of a larger one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
record Download(URI url, String mediaType, @Nullable Charset charset, byte[] body, boolean cut) {
    ByteArrayInputStream stream() {
        return new ByteArrayInputStream(body);
    }
}
