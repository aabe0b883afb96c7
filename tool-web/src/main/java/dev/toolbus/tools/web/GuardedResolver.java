package dev.toolbus.tools.web;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;

/**
 * The HTTP client connects only to what this returns, for names, literal addresses and redirects alike. So the address
 * that is checked is the address that is used, whatever a second look-up would say.
 */
final class GuardedResolver extends SystemDefaultDnsResolver {
    private final Predicate<InetAddress> allowed;

    static final class Refused extends UnknownHostException {
        private static final long serialVersionUID = 1L;
    }

    GuardedResolver(Predicate<InetAddress> allowed) {
        this.allowed = allowed;
    }

    @Override
    public InetAddress[] resolve(String host) throws UnknownHostException {
        InetAddress[] addresses = super.resolve(host);
        if (!Arrays.stream(addresses).allMatch(allowed)) {
            throw new Refused();
        }
        return addresses;
    }
}
