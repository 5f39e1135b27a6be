-- What `saturate inputs/table.ttl -o table:released` wrote.
CREATE TABLE released (s text NOT NULL, p text NOT NULL, o text NOT NULL);
INSERT INTO released VALUES
    ('<http://example.org/a>', '<http://example.org/p>', '_:b9'),
    ('<http://example.org/p>', '<http://www.w3.org/2000/01/rdf-schema#range>', '<http://example.org/C>'),
    ('_:b9', '<http://example.org/name>', '"7"^^<http://www.w3.org/2001/XMLSchema#integer>'),
    ('_:b9', '<http://example.org/name>', E'"Zoë\\n"@fr'),
    ('_:b9', '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>', '<http://example.org/C>');
