# What `observe` demands of each procedure that it finds in a capture. docs/observe.md lists the
# messages and the names.
#
# A rule makes its checks on each `message` of that name, `when` its condition holds. A finding is
# laid to the party that sent the message. Nothing here says whether a refusal was due, since a
# capture has no controls.

# Pieces that several rules use.
shared:
  - &operations >-
    /gmop:document/gmop:request/*[self::gmop:group-regroup-check | self::gmop:group-regroup-notification |
    self::gmop:group-regroup-creation | self::gmop:get-excluding-memberlist]
  - &temporary-id //gi:on-network-regrouped/@temporary-MCPTT-group-ID
  - &requestor //gi:on-network-regrouped/@temporary-MCPTT-group-requestor
  - &listed //gi:on-network-regrouped/gi:constituent-MCPTT-group-IDs/gi:constituent-MCPTT-group-ID
  - &addressee "//gi:constituent-MCPTT-group-ID[. = $group.id]"
  - &mark "//gi:on-network-regrouped[@temporary-MCPTT-group-ID = $temp.id]"
  - &settings >-
    (//gi:on-network-regrouped[@temporary-MCPTT-group-ID = $temp.id] | //ls:list-service[gi:on-network-temporary])/gi:*[
    self::gi:on-network-group-priority | self::gi:protect-media |
    self::gi:protect-floor-control-signalling | self::gi:require-multicast-floor-control-signalling]
  - &own-identity { header: X-3GPP-Asserted-Identity, equals: "{{ gms.identity }}", as: identity }
  - &some-uri { header: X-3GPP-Asserted-Identity, contains: "sip:" }
  - &no-user { header: X-3GPP-Asserted-Identity, differs-from: "{{ asserted }}", as: identity }
  - &priority { same-as: "{{ request.sent }}", parts: "(//gi:on-network-regrouped | //ls:list-service)/gi:on-network-group-priority" }
  - &media { same-as: "{{ request.sent }}", parts: "(//gi:on-network-regrouped | //ls:list-service)/gi:protect-media" }
  - &floor { same-as: "{{ request.sent }}", parts: "(//gi:on-network-regrouped | //ls:list-service)/gi:protect-floor-control-signalling" }
  - &multicast { xpath: "//gi:on-network-regrouped/gi:require-multicast-floor-control-signalling" }

formation:
  clause: "6.3.14"
  when: a client asks for the temporary group
  then: request, checks, notifications and answers are right, and come in order
  rules:
    - message: request
      capture:
        has_priority: boolean(//ls:list-service/gi:on-network-group-priority)
        has_media: boolean(//ls:list-service/gi:protect-media)
        has_floor: boolean(//ls:list-service/gi:protect-floor-control-signalling)
        has_multicast: boolean(//ls:list-service/gi:require-multicast-floor-control-signalling)
      expect:
        - { method: POST, proves: client.formation.method }
        - { target: "{{ temp.document }}", proves: client.formation.target }
        - { media-type: "{{ edition.gmop_type }}", proves: client.formation.media-type }
        - { xpath: /gmop:document/gmop:request/gmop:group-regroup-creation/ls:group, count: 1, proves: client.formation.structure }
    - message: request
      when: faultless
      expect:
        - xpath: //ls:list-service/gi:on-network-temporary/gi:constituent-MCPTT-group-IDs/gi:constituent-MCPTT-group-ID
          proves: client.formation.constituents
    - { message: request, when: faultless, expect: [{ schema: gmop, proves: client.formation.structure }] }

    - message: check
      expect:
        - { method: POST, proves: formation.check.method }
        - { target: "{{ mark(group, temp) }}", proves: formation.check.target }
        - { header: X-3GPP-Asserted-Identity, proves: formation.check.identity }
        - { user-token: false, proves: peer.no-user-token }
        - { media-type: "{{ edition.gmop_type }}", proves: formation.check.media-type }
        - xpath: /gmop:document/gmop:request/gmop:group-regroup-check/gi:on-network-regrouped
          count: 1
          proves: formation.check.structure
        - { xpath: *operations, count: 1, proves: formation.check.structure }
    - message: check
      when: sound
      expect:
        - { schema: gmop, proves: formation.check.structure }
    - { message: check, when: asserted and gms.identity, expect: [{ <<: *own-identity, proves: formation.check.identity }] }
    - { message: check, when: asserted and not asserts_uri, expect: [{ <<: *some-uri, proves: formation.check.identity }] }
    - { message: check, when: asserts_user and not gms.identity, expect: [{ <<: *no-user, proves: formation.check.identity }] }
    - message: check
      when: asserted and not asserts_user and not sender.id
      expect:
        - { xpath: *requestor, differs-from: "{{ asserted }}", as: uri, proves: formation.check.requestor }
    - message: check
      when: known and sender.id
      expect:
        - { xpath: *requestor, equals: "{{ sender.id }}", as: uri, proves: formation.check.requestor }
    - message: check
      when: not known
      expect:
        - { xpath: *addressee, proves: formation.check.constituents }
    - message: check
      when: known and sound
      expect:
        - { xpath: *temporary-id, equals: "{{ temp.id }}", as: uri, proves: formation.check.temporary-id }
    - message: check
      when: known and sound and distinct
      expect:
        - { xpath: *listed, groups: [constituents], proves: formation.check.constituents }
    - { message: check, when: known and sound and has_priority, expect: [{ <<: *priority, proves: formation.check.priority }] }
    - { message: check, when: known and sound and has_media, expect: [{ <<: *media, proves: formation.check.protect-media }] }
    - { message: check, when: known and sound and has_floor, expect: [{ <<: *floor, proves: formation.check.protect-floor-control }] }
    - { message: check, when: known and sound and has_multicast, expect: [{ <<: *multicast, proves: formation.check.multicast }] }
    - message: check-answer
      when: succeeded
      expect:
        - { status: 200, proves: constituent.check.accepted }
    - message: check-answer
      when: succeeded and group.is_temporary
      expect:
        - { status: 403, proves: constituent.check.temporary }
    - message: check-answer
      when: sound and group.is_marked and (succeeded or status == 409)
      expect:
        - { status: 403, proves: constituent.check.already-marked }

    - message: notification
      expect:
        - { method: POST, proves: formation.notification.method }
        - { target: "{{ mark(group, temp) }}", proves: formation.notification.target }
        - { header: X-3GPP-Asserted-Identity, proves: formation.notification.identity }
        - { user-token: false, proves: peer.no-user-token }
        - { media-type: "{{ edition.gmop_type }}", proves: formation.notification.media-type }
        - xpath: /gmop:document/gmop:request/gmop:group-regroup-notification/gi:on-network-regrouped
          count: 1
          proves: formation.notification.structure
        - { xpath: *operations, count: 1, proves: formation.notification.structure }
    - message: notification
      when: sound
      expect:
        - { schema: gmop, proves: formation.notification.structure }
    - { message: notification, when: asserted and gms.identity, expect: [{ <<: *own-identity, proves: formation.notification.identity }] }
    - { message: notification, when: asserted and not asserts_uri, expect: [{ <<: *some-uri, proves: formation.notification.identity }] }
    - { message: notification, when: asserts_user and not gms.identity, expect: [{ <<: *no-user, proves: formation.notification.identity }] }
    - message: notification
      when: asserted and not asserts_user and not sender.id
      expect:
        - { xpath: *requestor, differs-from: "{{ asserted }}", as: uri, proves: formation.notification.requestor }
    - message: notification
      when: known and sender.id
      expect:
        - { xpath: *requestor, equals: "{{ sender.id }}", as: uri, proves: formation.notification.requestor }
    - message: notification
      when: not known
      expect:
        - { xpath: *addressee, proves: formation.notification.constituents }
    - message: notification
      when: known and sound
      expect:
        - { xpath: *temporary-id, equals: "{{ temp.id }}", as: uri, proves: formation.notification.temporary-id }
    - message: notification
      when: known and sound and distinct
      expect:
        - { xpath: *listed, groups: [constituents], proves: formation.notification.constituents }
    - { message: notification, when: known and sound and has_priority, expect: [{ <<: *priority, proves: formation.notification.priority }] }
    - { message: notification, when: known and sound and has_media, expect: [{ <<: *media, proves: formation.notification.protect-media }] }
    - { message: notification, when: known and sound and has_floor, expect: [{ <<: *floor, proves: formation.notification.protect-floor-control }] }
    - { message: notification, when: known and sound and has_multicast, expect: [{ <<: *multicast, proves: formation.notification.multicast }] }
    - message: notification
      expect:
        - xpath: "//*[local-name() = 'group-key-transport-payload' or local-name() = 'GKTP']"
          present: false
          proves: formation.notification.no-key
        - { xpath: "//*[local-name() = 'group-key-transport-payload'][normalize-space()]", proves: formation.notification.key-payload }
    - message: notification-answer
      when: succeeded
      expect:
        - { status: 200, proves: constituent.notification.accepted }
    - message: notification-answer
      when: succeeded and group.is_temporary
      expect:
        - { status: 403, proves: constituent.notification.temporary }
    - message: notification-answer
      when: sound and group.is_marked and (succeeded or status == 409)
      expect:
        - { status: 403, proves: constituent.notification.already-marked }

    # What must follow from the partners' answers. A 403 to a check is final; after another failure, a
    # second try may be lost in a gap.
    - when: known and (check_refused or whole and check_failed)
      saw: { request: notification, count: 0, proves: formation.refused-check.stops }
    - when: not asked and whole and check_failed
      saw: { request: notification, count: 0, proves: formation.refused-check.stops }
    - message: response
      when: known and (check_refused or whole and check_failed) and not conflicts
      expect:
        - { status: 403, proves: formation.refused-check.forbidden }
    - message: response
      when: known and whole and notification_failed and not check_failed
      expect:
        - { status: [3xx, 4xx, 5xx], proves: formation.refused-notification.not-formed }
        - { status: 403, proves: formation.refused-notification.forbidden }
    - message: response
      when: known and sound and all_notified and not conflicts
      expect:
        - { status: 2xx, proves: formation.accepted }
    - when: known and sound and distinct and not check_failed and (granted or notified)
      saw: { request: check, count: 1, proves: formation.check.sent }
    - when: known and sound and distinct and not check_failed and not notification_failed and granted
      saw: { request: notification, count: 1, proves: formation.notification.sent }
    - when: (known or not asked) and whole and not check_failed
      order: { first: check, then: notification, proves: formation.notification.after-checks }
    - when: known and granted and not notification_failed
      order: { first: notification, then: response, proves: formation.response.after-notifications }

    - message: response
      when: succeeded and sound
      expect:
        - { media-type: "{{ edition.gmop_type }}", proves: formation.response.media-type }
        - xpath: /gmop:document/gmop:response/gmop:group-regroup-creation-response/gmop:temporary-group-document-ETag
          proves: formation.response.structure
        - { schema: gmop, proves: formation.response.structure }
    # A 409 may also be for a document or an ID that is there already.
    - message: response
      capture:
        rejects_id: "boolean(//*[local-name() = 'uniqueness-failure' or local-name() = 'alt-value'])"
        names_error: boolean(/err:xcap-error/*)
      when: status == 409 and sound and temp.was_free and temp.id_was_free and (rejects_id or not names_error and not called)
      expect:
        - { media-type: application/xcap-error+xml, proves: formation.id-policy.error }
        - { xpath: /err:xcap-error/err:uniqueness-failure/err:exists/err:alt-value, proves: formation.id-policy.error }
    # Two formations may race for one ID, so a 409 that follows notifications is not for the policy.
    - when: known and whole and conflicts and rejects_id and not notified and not temp.is_taken
      saw: { request: check, count: 0, proves: formation.id-policy.stops }

    # What later readings show.
    - message: temporary
      when: granted and sound
      expect:
        - { status: 2xx, proves: formation.document.created }
        - { includes: "{{ request.sent }}", part: "//ls:group", proves: formation.document.content }
    - message: response
      when: succeeded and sound and formed.etag
      expect:
        - { xpath: "//gmop:temporary-group-document-ETag", equals: "{{ formed.etag }}", as: etag, proves: formation.response.etag }
    - message: notification
      when: granted and sound and formed.body and faultless
      expect:
        - { same-as: "{{ formed.body }}", parts: *settings, proves: formation.settings.not-added }
    - { message: temporary, when: check_failed and temp.was_free, expect: [{ status: 4xx, proves: formation.refused-check.stops }] }
    - message: temporary
      when: notification_failed and temp.was_free
      expect:
        - { status: 4xx, proves: formation.refused-notification.not-formed }
    - message: own-constituent
      when: granted and sound and succeeded and distinct
      expect:
        - xpath: "//gi:on-network-regrouped[@temporary-MCPTT-group-ID = $temp.id]//gi:constituent-MCPTT-group-ID"
          groups: [constituents]
          proves: formation.local.marked
    - message: own-constituent
      when: granted and sound and succeeded and before.body
      expect:
        - { same-as: "{{ before.body }}", except: "//gi:on-network-regrouped", proves: formation.local.rest-kept }
    - message: constituent
      when: sound and succeeded and notification.sent
      expect:
        - { includes: "{{ notification.sent }}", part: *mark, proves: constituent.notification.stored }
        - { same-as: "{{ notification.sent }}", parts: *settings, proves: constituent.notification.stored }
    - message: constituent
      when: sound and succeeded and notification.sent and before.body
      expect:
        - { same-as: "{{ before.body }}", except: "//gi:on-network-regrouped", proves: constituent.notification.rest-kept }
    - message: constituent
      when: faultless and succeeded and notification.sent and before.etag and not group.is_marked
      expect:
        - { header: ETag, differs-from: "{{ before.etag }}", as: etag, proves: constituent.notification.etag }
    - message: constituent
      when: sound and succeeded and not notified and before.body
      expect:
        - { same-as: "{{ before.body }}", proves: constituent.check.writes-nothing }

tear-down:
  clause: "6.3.15"
  when: a client deletes the temporary group
  then: each DELETE is right, and the client is answered after them
  rules:
    - message: request
      expect:
        - { target: "{{ temp.document }}", proves: client.tear-down.target }
    - message: delete
      when: edition.delete_by_id
      expect:
        - { target: "{{ mark(group, temp) }}", proves: tear-down.delete.target }
    - message: delete
      when: not edition.delete_by_id
      expect:
        - { target: "*/~~/{{ mark(group, temp) | split('/~~/') | last | safe }}", proves: tear-down.delete.target }
    - message: delete
      expect:
        - { header: X-3GPP-Asserted-Identity, proves: tear-down.delete.identity }
        - { user-token: false, proves: peer.no-user-token }
    - { message: delete, when: asserted and gms.identity, expect: [{ <<: *own-identity, proves: tear-down.delete.identity }] }
    - { message: delete, when: asserted and not asserts_uri, expect: [{ <<: *some-uri, proves: tear-down.delete.identity }] }
    - { message: delete, when: asserts_user and not gms.identity, expect: [{ <<: *no-user, proves: tear-down.delete.identity }] }
    - message: delete-answer
      when: succeeded and sound
      expect:
        - { status: 200, proves: unmark.accepted }
        - { header: ETag, proves: unmark.etag }

    # A GMS that has sent a DELETE has let the client in.
    - { message: response, when: known and sound and all_answered and not delete_failed, expect: [{ status: 2xx, proves: tear-down.accepted }] }
    - { message: response, when: known and all_answered and delete_failed, expect: [{ status: 2xx, proves: tear-down.any-answer }] }
    - when: known and sound and distinct and (granted or all_answered)
      saw: { request: delete, count: 1, proves: tear-down.delete.sent }
    - when: known and granted and not waited
      order: { first: delete, then: response, proves: tear-down.response.after-deletes }

    - { message: temporary, when: granted and sound, expect: [{ status: 4xx, proves: tear-down.document.removed }] }
    - message: own-constituent
      when: granted and sound and succeeded
      expect:
        - { xpath: *mark, present: false, proves: tear-down.local.unmarked }
    - message: own-constituent
      when: granted and sound and succeeded and before.body
      expect:
        - { same-as: "{{ before.body }}", except: *mark, proves: tear-down.local.rest-kept }
    - message: constituent
      when: sound and succeeded and unmarked
      expect:
        - { xpath: *mark, present: false, proves: unmark.removed }
    - message: constituent
      when: sound and succeeded and unmarked and before.body
      expect:
        - { same-as: "{{ before.body }}", except: *mark, proves: unmark.rest-kept }

excluding-members:
  clause: "6.3.16"
  when: a client asks for the group without its members
  then: the request is right, and the answer has all but the <list>
  rules:
    - message: request
      expect:
        - { method: POST, proves: client.excluding.method }
        - { target: "{{ group.by_id }}", proves: client.excluding.target }
        - { media-type: "{{ edition.gmop_type }}", proves: client.excluding.media-type }
        - { xpath: /gmop:document/gmop:request/gmop:get-excluding-memberlist, count: 1, proves: client.excluding.structure }
        - { xpath: *operations, count: 1, proves: client.excluding.structure }
    - { message: request, when: faultless, expect: [{ schema: gmop, proves: client.excluding.structure }] }
    - message: forwarded
      when: sound
      expect:
        - { user-token: false, proves: peer.no-user-token }
        - { method: POST, proves: forwarding.relayed }
        - { media-type: "{{ edition.gmop_type }}", proves: forwarding.relayed }
        - { same-as: "{{ request.sent }}", proves: forwarding.relayed }
        - { header: X-3GPP-Asserted-Identity, proves: forwarding.identity }
    - message: forwarded
      when: sound and asserted and sender.id
      expect:
        - { header: X-3GPP-Asserted-Identity, equals: "{{ sender.id }}", as: identity, proves: forwarding.identity }
    - message: forwarded
      when: sound and asserts_gms and not sender.id
      expect:
        - { <<: *no-user, proves: forwarding.identity }
    # The answer of the GMS that owns the group.
    - message: document
      capture: { is_bare: "boolean(/ls:group[not(*)])" }
      when: sound and succeeded
      expect:
        - { media-type: application/vnd.oma.poc.groups+xml, proves: excluding.media-type }
        - { xpath: /ls:group, proves: excluding.rest-kept }
        - { xpath: "/ls:group/ls:list-service/ls:list | /ls:group/ls:list-service/ls:entry", present: false, proves: excluding.list-gone }
    # Everyone may read the bare root (7.2.12.1).
    - message: document
      when: sound and succeeded and not is_bare
      expect:
        - { xpath: /ls:group/ls:list-service/@uri, equals: "{{ group.id }}", as: uri, proves: excluding.rest-kept }
    - message: document
      when: sound and succeeded and not is_bare and before.body
      expect:
        - { same-as: "{{ before.body }}", except: "//ls:list", proves: excluding.rest-kept }
    - message: document
      when: sound and succeeded and not is_bare and not before.body and created.sent
      expect:
        - { includes: "{{ created.sent }}", except: "//ls:list | //gi:on-network-regrouped", proves: excluding.rest-kept }
    - message: response
      when: faultless and forwarded.succeeded
      expect:
        - { status: 2xx, proves: forwarding.answer }
        - { same-as: "{{ forwarded.body }}", proves: forwarding.answer }

key-subscription:
  clause: "6.3.13"
  when: a constituent's GMS subscribes to the keys of the temporary group
  then: the SUBSCRIBE, its answer and each NOTIFY are right
  rules:
    - came: { message: subscribe, proves: keys.subscribe.sent }
    - message: subscribe
      expect:
        - { sip: { event: xcap-diff }, proves: keys.subscribe.event }
        - { sip: { accepts: application/xcap-diff+xml }, proves: keys.subscribe.event }
        - { sip: dialog, proves: keys.subscribe.dialog }
        - { sip: { icsi: "urn:urn-7:3gpp-service.ims.icsi.mcptt" }, proves: keys.subscribe.service }
        - { sip: request-fields, proves: dialog.request }
    # A proxy may change or remove these.
    - message: subscribe
      when: direct
      expect:
        - { header: P-Asserted-Identity, proves: keys.subscribe.identity }
        - { header: P-Asserted-Service, contains: "urn:urn-7:3gpp-service.ims.icsi.mcptt", proves: keys.subscribe.service }
    - message: subscribe
      when: direct and gms.identity
      expect:
        - { sip: { asserts: "{{ gms.identity }}" }, proves: keys.subscribe.identity }
    - message: subscribe
      when: direct and partner.identity
      expect:
        - { sip: { request-uri: "{{ partner.identity }}" }, proves: keys.subscribe.request-uri }
    - message: subscribe
      part: application/resource-lists+xml
      when: not protected
      expect:
        - { xpath: "/rl:resource-lists/rl:list/rl:entry", proves: keys.subscribe.list }
        - { xpath: "//rl:list/rl:list | //rl:entry-ref | //rl:external", present: false, proves: keys.subscribe.list }
        - { sip: { keys-of: temp }, proves: keys.subscribe.resource }
        - xpath: "//rl:entry/@uri[starts-with(., '/') or contains(substring-before(., '/'), ':')]"
          present: false
          proves: keys.subscribe.relative
    - message: subscribe
      part: application/vnd.3gpp.mcptt-info+xml
      when: not protected
      expect:
        - { sip: { calling-group: group }, proves: keys.subscribe.calling-group }
        - xpath: /info:mcpttinfo/info:mcptt-Params/info:mcptt-calling-group-id/info:mcpttURI
          proves: keys.subscribe.info-form

    - message: subscribe-answer
      when: succeeded
      expect:
        - { status: 200, proves: keys.notifier.status-200 }
        - { sip: duration, proves: keys.notifier.duration }
        - { sip: dialog, proves: keys.notifier.dialog }
    - { message: subscribe-answer, when: succeeded and direct, expect: [{ sip: echo, proves: dialog.response }] }
    - { message: subscribe-answer, when: succeeded and stranger, expect: [{ status: 403, proves: keys.non-constituent.forbidden }] }
    - { message: refresh, expect: [{ sip: request-fields, proves: dialog.request }] }
    - { message: refresh-answer, when: succeeded, expect: [{ sip: duration, proves: keys.notifier.duration }] }

    - came: { message: notify, proves: keys.notify.sent }
    - message: notify
      when: sound
      expect:
        - { sip: { event: xcap-diff }, proves: keys.notify.fields }
        - { sip: state, proves: keys.notify.fields }
        - { sip: request-fields, proves: dialog.request }
    - { message: notify, when: sound and first, expect: [{ sip: dialog, proves: keys.notifier.dialog }] }
    - message: notify
      when: sound and whole
      expect:
        - { sip: sequence, proves: keys.notify.sequence }
        - { sip: time-left, proves: keys.notify.time-left }
    - message: notify
      when: sound and has_body and not protected
      expect:
        - { media-type: application/xcap-diff+xml, proves: keys.notify.body }
        - { xpath: "/xd:xcap-diff[@xcap-root]", proves: keys.notify.body }
        - { xpath: "/xd:xcap-diff/xd:element[not(@sel)]", present: false, proves: keys.notify.body }
    - message: notify
      when: sound and whole and has_body and not protected and only_keys
      expect:
        - { xpath: "/xd:xcap-diff/xd:element/*[position() > 1 or not(self::gktp:GKTPs)]", present: false, proves: keys.notify.body }
        - { sip: selector, proves: keys.notify.selector }
    - message: notify
      capture: { has_keys: "boolean(/xd:xcap-diff/xd:element//gktp:GKTP)" }
      when: has_keys and only_keys and not protected
      expect:
        - { schema: key-notification, proves: keys.notify.keys-valid }
        - { xpath: "//gktp:GKTP[@id = preceding-sibling::gktp:GKTP/@id]", present: false, proves: keys.notify.keys-valid }
        - { xpath: "//gktp:MKFC-GKTPs//gktp:GKTP", present: false, proves: keys.notify.no-mkfc }
        - { payload: mikey, proves: keys.payload.mikey }
        - { payload: fields, proves: keys.payload.fields }
        - { payload: profile, proves: keys.payload.profile }
        - { payload: parameters, proves: keys.payload.parameters }
        - { payload: sealed-parameters, proves: keys.payload.parameters-form }
        # These need the notifier's profile.
        - { payload: from-gms, proves: keys.payload.from-gms }
        - { payload: sender, proves: keys.payload.sender }
    - message: notify
      capture: { has_keys: "boolean(/xd:xcap-diff/xd:element//gktp:GKTP)" }
      when: has_keys and only_keys and not protected and has_kms
      expect:
        - { payload: signed, proves: keys.payload.signed }
        - { payload: period, proves: keys.payload.period }
    - { message: notify-answer, when: succeeded, expect: [{ status: 200, proves: keys.notified.others }] }
    - { message: notify-answer, when: succeeded and direct, expect: [{ sip: echo, proves: dialog.response }] }
