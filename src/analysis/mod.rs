//! What trigls has to say about a document, in terms that no editor or protocol owns.
