package dev.toolbus.tools.web;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Which IP addresses belong to the public internet, after IANA's registries of special-purpose addresses. */
final class Addresses {
    private static final List<Range> SPECIAL = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.0.2.0/24",
                    "192.88.99.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "198.51.100.0/24",
                    "203.0.113.0/24",
                    "224.0.0.0/3",
                    // Azure's host agent, which answers only from inside although its address is public.
                    "168.63.129.16/32",
                    "2001::/23",
                    "2001:db8::/32",
                    "2002::/16",
                    "3fff::/20")
            .map(Range::of)
            .toList();
    private static final Range GLOBAL_IPV6 = Range.of("2000::/3");
    private static final Range NAT64 = Range.of("64:ff9b::/96");

    private record Range(int bytes, int hostBits, BigInteger network) {
        static Range of(String cidr) {
            int slash = cidr.indexOf('/');
            byte[] address = NetUtil.createByteArrayFromIpAddressString(cidr.substring(0, slash));
            int hostBits = address.length * 8 - Integer.parseInt(cidr.substring(slash + 1));
            return new Range(address.length, hostBits, new BigInteger(1, address).shiftRight(hostBits));
        }

        boolean contains(byte[] address) {
            return address.length == bytes
                    && new BigInteger(1, address).shiftRight(hostBits).equals(network);
        }
    }

    private Addresses() {}

    static boolean isPublic(InetAddress address) {
        return isPublic(address.getAddress());
    }

    private static boolean isPublic(byte[] address) {
        if (NAT64.contains(address)) {
            return isPublic(Arrays.copyOfRange(address, 12, 16));
        }
        return (address.length == 4 || GLOBAL_IPV6.contains(address))
                && SPECIAL.stream().noneMatch(range -> range.contains(address));
    }
}
