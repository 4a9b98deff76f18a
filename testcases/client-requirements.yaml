# What binds a group management client. Only `observe` sees a client, so no run has these.

- id: client.formation.method
  clause: "6.3.14.2"
  source: TS 24.481 V18.0.0 6.3.14.2
  text: A client asks for a temporary group with a POST.
  level: shall
  evidence: text
  editions: &editions [current, rel13]
  unconfirmed: &unconfirmed [rel13]

- id: client.formation.target
  clause: "6.3.14.2"
  source: TS 24.481 V18.0.0 6.3.14.2 a)
  text: The request for a temporary group addresses a whole group document in the users tree.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed
  reading: The XUI is a setting of the client, so any will do.

- id: client.formation.media-type
  clause: "6.3.14.2"
  source: TS 24.481 V18.0.0 6.3.14.2 b)
  text: The request for a temporary group has the GMOP media type.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.formation.structure
  clause: "6.3.14.2"
  source: TS 24.481 V18.0.0 6.3.14.2 b), 7.3.4.3
  text: The request for a temporary group is a valid GMOP document that asks for a regroup creation, with one <group> in it.
  level: shall
  evidence: schema
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.formation.constituents
  clause: "6.3.14.2"
  source: TS 24.481 V18.0.0 6.3.14.2 b)
  text: The group in the request has <on-network-temporary>, which lists the groups to be combined.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.tear-down.target
  clause: "6.3.15.2"
  source: TS 24.481 V18.0.0 6.3.15.2
  text: A client tears a temporary group down with a DELETE of its whole document.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed
  reading: >-
    The subclause cites "Delete an Element" of RFC 4825, but demands the URI of the document. A DELETE
    of <group>, <list-service> or <on-network-temporary> of a temporary group is taken for a tear down.

- id: client.excluding.method
  clause: "6.3.16.2"
  source: TS 24.481 V18.0.0 6.3.16.2
  text: A client asks for a group without its members with a POST.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.excluding.target
  clause: "6.3.16.2"
  source: TS 24.481 V18.0.0 6.3.16.2 a)
  text: The request for a group without its members addresses the whole document by its group ID.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.excluding.media-type
  clause: "6.3.16.2"
  source: TS 24.481 V18.0.0 6.3.16.2 b)
  text: The request for a group without its members has the GMOP media type.
  level: shall
  evidence: text
  editions: *editions
  unconfirmed: *unconfirmed

- id: client.excluding.structure
  clause: "6.3.16.2"
  source: TS 24.481 V18.0.0 6.3.16.2 b), 7.3.4.2
  text: The request for a group without its members is a valid GMOP document with that one request.
  level: shall
  evidence: schema
  editions: *editions
  unconfirmed: *unconfirmed
