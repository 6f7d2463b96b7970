package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A bucket or an object, as something that has an IAM policy. The policy is the API's JSON. */
public interface PolicyHolder {
    String url();

    ObjectNode policy();

    /** Returns false if the policy's etag is no longer the holder's. The etag also makes a repeat safe. */
    boolean replacePolicy(ObjectNode policy);
}
