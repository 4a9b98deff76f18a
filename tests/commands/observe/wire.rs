//! The messages of a client and of a GMS, in spellings that the reference GMS does not use.

use std::io::Write;

use super::pcap::{Connection, Pcap};

pub const GMOP: &str = "application/vnd.3gpp.gmop+xml; charset=UTF-8";
pub const GROUPS: &str = "org.openmobilealliance.groups";
const SPACES: &str = "xmlns:o='urn:3gpp:ns:mcpttGMOP:1.0' xmlns:i='urn:3gpp:ns:mcpttGroupInfo:1.0'";

pub const SETTINGS: &str = "<i:on-network-group-priority>0</i:on-network-group-priority>\
                            <i:protect-media>false</i:protect-media>\
                            <i:protect-floor-control-signalling>1</i:protect-floor-control-signalling>\
                            <i:require-multicast-floor-control-signalling/>";

const SERVICES: &str = "<x:supported-services xmlns:x='urn:oma:xml:xdm:extensions'>\
                        <x:service enabler='urn:urn-7:3gpp-service.ims.icsi.mcptt'>\
                        <x:group-media><i:mcptt-speech/></x:group-media></x:service>\
                        </x:supported-services>\
                        <i:on-network-invite-members>true</i:on-network-invite-members>\
                        <i:on-network-maximum-duration>PT1H</i:on-network-maximum-duration>";

pub fn gmop(inside: &str) -> String {
    format!("<?xml version='1.0'?>\n<o:document {SPACES}>{inside}</o:document>")
}

pub fn group(id: &str, members: &[&str], more: &str) -> String {
    let entries: String = members.iter().map(|id| format!("<entry uri='{id}'/>")).collect();
    let list = if members.is_empty() { entries } else { format!("<list>{entries}</list>") };
    let rules = "<c:ruleset xmlns:c='urn:ietf:params:xml:ns:common-policy'><c:rule id='m'>\
                 <c:conditions><is-list-member/></c:conditions>\
                 <c:actions><join-handling>true</join-handling></c:actions></c:rule></c:ruleset>";
    format!(
        "<group xmlns='urn:oma:xml:poc:list-service' {SPACES}><list-service uri='{id}'>\
         <display-name>Équipe</display-name>{list}{rules}{SERVICES}{more}</list-service></group>"
    )
}

fn listed(constituents: &[String]) -> String {
    let each = |id| format!("<i:constituent-MCPTT-group-ID>{id}</i:constituent-MCPTT-group-ID>");
    let all: String = constituents.iter().map(each).collect();
    format!("<i:constituent-MCPTT-group-IDs>{all}</i:constituent-MCPTT-group-IDs>")
}

pub fn creation(id: &str, constituents: &[String], settings: &str) -> String {
    let list = listed(constituents);
    let more = format!("{settings}<i:on-network-temporary>{list}</i:on-network-temporary>");
    let group = group(id, &[], &more);
    gmop(&format!(
        "<o:request><o:group-regroup-creation>{group}</o:group-regroup-creation></o:request>"
    ))
}

pub fn excluding() -> String {
    gmop("<o:request><o:get-excluding-memberlist/></o:request>")
}

pub fn request(method: &str, uri: &str, fields: &str, body: &str) -> String {
    let kind = if body.is_empty() { String::new() } else { format!("content-type: {GMOP}\r\n") };
    format!("{method} {uri} HTTP/1.1\r\n{fields}{kind}CONTENT-LENGTH: {}\r\n\r\n{body}", body.len())
}

pub fn status(code: u16) -> String {
    format!("HTTP/1.1 {code} \r\nETag: \"7\"\r\nContent-Length: 0\r\n\r\n")
}

/// A 200 whose body is packed, and then sent in chunks.
pub fn packed(media_type: &str, body: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(body.as_bytes()).unwrap();
    let head = "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n";
    let mut bytes = format!("{head}Content-Type: {media_type}\r\n\r\n").into_bytes();
    for chunk in packer.finish().unwrap().chunks(100).chain([&[][..]]) {
        bytes.extend([format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat());
    }
    bytes
}

/// A temporary group of the GMS `a.test`, with one group of its own and two of `b.test`.
pub struct Regroup {
    pub name: String,
    pub id: String,
    pub constituents: [String; 3],
}

pub const TOKEN: &str = "the-dispatchers-secret-token";
pub const OWN_TOKEN: &str = "the-servers-secret-token";

impl Regroup {
    pub fn new(name: &str) -> Self {
        let constituents = [("own", 'a'), ("one", 'b'), ("two", 'b')]
            .map(|(user, host)| format!("sip:{name}-{user}@{host}.test"));
        Self { name: name.into(), id: format!("sip:{name}@a.test"), constituents }
    }

    pub fn of_client(&self, method: &str, body: &str) -> String {
        let uri = format!("/{GROUPS}/users/sip%3Adesk%40a.test/{}", self.name);
        request(method, &uri, &format!("Host: a.test\r\nAuthorization: Bearer {TOKEN}\r\n"), body)
    }

    pub fn formation(&self) -> String {
        self.of_client("POST", &creation(&self.id, &self.constituents, SETTINGS))
    }

    pub fn formed(&self) -> Vec<u8> {
        let tag = "<o:temporary-group-document-ETag>1</o:temporary-group-document-ETag>";
        let name = "o:group-regroup-creation-response";
        packed(GMOP, &gmop(&format!("<o:response><{name}>{tag}</{name}></o:response>")))
    }

    /// `kind` is `check`, `notification` or `delete`.
    pub fn of_gms(&self, kind: &str, constituent: usize) -> String {
        let uri = format!(
            "/deep/root/{GROUPS}/global/byGroupID/{}/%7E%7E/group/list-service/\
             q:on-network-regrouped%5B%40temporary-MCPTT-group-ID%3D'{}'%5D?xmlns(q=urn:3gpp:ns:mcpttGroupInfo:1.0)",
            self.constituents[constituent].replace('@', "%40"),
            self.id.replace("a.test", "A.TEST"),
        );
        let fields = format!(
            "host: b.test\r\nx-3gpp-asserted-identity: \"sip:gms.a.test\"\r\nAuthorization: Bearer {OWN_TOKEN}\r\n"
        );
        let mark = format!(
            "<i:on-network-regrouped temporary-MCPTT-group-ID='{}' temporary-MCPTT-group-requestor='sip:ann@a.test'>\
             {}{}</i:on-network-regrouped>",
            self.id,
            listed(&self.constituents),
            SETTINGS.replace(">false<", ">0<").replace(">1<", "> true <"),
        );
        let body = format!(
            "<o:request><o:group-regroup-{kind}>{mark}</o:group-regroup-{kind}></o:request>"
        );
        match kind {
            "delete" => request("DELETE", &uri, &fields, ""),
            _ => request("POST", &uri, &fields, &gmop(&body)),
        }
    }

    /// Both requests of a kind, one after the other.
    pub fn call(&self, pcap: &mut Pcap, partner: &mut Connection, kind: &str) {
        for constituent in [1, 2] {
            pcap.ask(partner, self.of_gms(kind, constituent));
            pcap.answer(partner, status(200));
        }
    }

    /// A sound formation and its tear down.
    pub fn play(&self, pcap: &mut Pcap, client: &mut Connection, partner: &mut Connection) {
        pcap.ask(client, self.formation());
        self.call(pcap, partner, "check");
        self.call(pcap, partner, "notification");
        pcap.answer(client, self.formed());
        pcap.ask(client, self.of_client("DELETE", ""));
        self.call(pcap, partner, "delete");
        pcap.answer(client, status(204));
    }
}
