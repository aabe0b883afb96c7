package dev.toolbus.agent.bus;

import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import javax.sql.DataSource;

/** A call's reply token is an HMAC of its ids: only a reader of the call knows it, and any replica can check it. */
@Singleton
public class ReplyTokens {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int TOKEN_BYTES = 18;

    private final Mac mac;

    /** Read over JDBC, at start-up, so that the key is there before the first result is. */
    ReplyTokens(DataSource database) throws SQLException, GeneralSecurityException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement();
                ResultSet key = statement.executeQuery("select secret from orchestrator.reply_key")) {
            key.next();
            mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key.getString(1).getBytes(StandardCharsets.UTF_8), ALGORITHM));
        }
    }

    synchronized String of(UUID runId, String callId) {
        byte[] digest = mac.doFinal((runId + callId).getBytes(StandardCharsets.UTF_8));
        return Base64.getUrlEncoder().encodeToString(Arrays.copyOf(digest, TOKEN_BYTES));
    }

    public boolean matches(UUID runId, String callId, String token) {
        return MessageDigest.isEqual(
                of(runId, callId).getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8));
    }
}
