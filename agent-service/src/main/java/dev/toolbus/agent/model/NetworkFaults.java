package dev.toolbus.agent.model;

import dev.toolbus.agent.model.Fault.Kind;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.ssl.NotSslRecordException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;

/** Why a connection could not be made. An exception's own message holds the address, which only an admin may see. */
final class NetworkFaults {
    private NetworkFaults() {}

    static Fault unreachable(Throwable failure) {
        if (causedBy(failure, CertificateException.class)) {
            return fault(Kind.LASTING, "its TLS certificate is not trusted, or is for another host");
        }
        if (causedBy(failure, NotSslRecordException.class)) {
            return fault(Kind.LASTING, "it does not speak TLS, so its base_url should begin with http://");
        }
        if (causedBy(failure, ProxyConnectException.class)) {
            return fault(Kind.PASSING, "the proxy did not connect to it");
        }
        if (causedBy(failure, UnknownHostException.class)) {
            return fault(Kind.PASSING, "the host in its base_url was not found");
        }
        if (causedBy(failure, ConnectTimeoutException.class)) {
            return fault(Kind.PASSING, "connecting timed out");
        }
        if (causedBy(failure, ConnectException.class)) {
            return fault(Kind.PASSING, "the connection was refused. Check that its server runs at its base_url");
        }
        boolean tls = causedBy(failure, SSLException.class);
        return fault(
                Kind.PASSING,
                tls ? "the TLS handshake failed" : failure.getClass().getSimpleName());
    }

    private static Fault fault(Kind kind, String why) {
        return new Fault(kind, "could not be reached: " + why);
    }

    private static boolean causedBy(Throwable failure, Class<? extends Throwable> kind) {
        return kind.isInstance(failure) || (failure.getCause() != null && causedBy(failure.getCause(), kind));
    }
}
