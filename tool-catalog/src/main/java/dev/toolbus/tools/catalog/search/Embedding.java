package dev.toolbus.tools.catalog.search;

import org.apache.lucene.util.VectorUtil;

/** A text's meaning as a direction, a byte to a dimension. */
public final class Embedding {
    static final int DIMENSIONS = 384;
    static final int SIGN_WORDS = DIMENSIONS / Long.SIZE;

    private final byte[] values;
    private final float length;

    public Embedding(byte[] values) {
        this.values = values;
        this.length = (float) Math.sqrt(VectorUtil.dotProduct(values, values));
    }

    static Embedding of(float[] exact) {
        float largest = Float.MIN_NORMAL;
        for (float value : exact) {
            largest = Math.max(largest, Math.abs(value));
        }
        byte[] values = new byte[DIMENSIONS];
        for (int i = 0; i < DIMENSIONS; i++) {
            values[i] = (byte) Math.round(exact[i] / largest * Byte.MAX_VALUE);
        }
        return new Embedding(values);
    }

    public byte[] bytes() {
        return values.clone();
    }

    Embedding blend(Embedding other) {
        float[] sum = new float[DIMENSIONS];
        for (int i = 0; i < DIMENSIONS; i++) {
            sum[i] = values[i] / length + other.values[i] / other.length;
        }
        return of(sum);
    }

    float cosine(Embedding other) {
        return VectorUtil.dotProduct(values, other.values) / (length * other.length);
    }

    /** A bit to a dimension. The share of bits in which two embeddings differ estimates the angle between them. */
    void writeSigns(long[] signs, int from) {
        for (int i = 0; i < DIMENSIONS; i++) {
            signs[from + i / Long.SIZE] |= (values[i] < 0 ? 1L : 0L) << (i % Long.SIZE);
        }
    }
}
