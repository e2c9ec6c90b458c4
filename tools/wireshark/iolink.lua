-- SPDX-License-Identifier: GPL-2.0
-- Wireshark dissector for the captures of "iolink trace --write". Documentation/tracing.rst has
-- the format of a record.

local proto = Proto("iolink", "IO-Link")

local VERSION = 1
local HEAD_LEN, FRAME_LEN = 12, 9
local FRAME, WAKE_UP, STATE, LOST = 1, 2, 3, 4
local REPLY = 1
local PAGE, DIAGNOSIS, ISDU = 1, 2, 3
local FLOW_START, FLOW_ABORT = 0x10, 0x1f
local ISDU_MAX, OD_MAX, EVENT_SLOTS = 238, 32, 6

local kinds = { "M-sequence", "Wake-up", "State", "Lost records" }
local least_lens = { FRAME_LEN, 1, 7, 4 }
local outcomes = {
	"reply", "no-reply", "late-reply", "parity", "framing", "checksum", "length", "transmit",
	"bus-error",
}
local states = {
	[0] = "off", "no-device", "startup", "preoperate", "operate", "fault", "digital-in",
	"digital-out", "unavailable",
}
local linked_states = { [3] = true, [4] = true, [5] = true }
local channels = { [0] = "process", "page", "diagnosis", "isdu" }
local page_names = {
	[0] = "MasterCommand", "MasterCycleTime", "MinCycleTime", "M-sequenceCapability",
	"RevisionID", "ProcessDataIn", "ProcessDataOut", "VendorID1", "VendorID2", "DeviceID1",
	"DeviceID2", "DeviceID3", "FunctionID1", "FunctionID2", "Reserved", "SystemCommand",
}
local flows = { [0x10] = "start", [0x11] = "idle", [0x12] = "idle", [0x1f] = "abort" }
local commands = {
	[0x5a] = "Fallback", [0x95] = "MasterIdent", [0x96] = "DeviceIdent",
	[0x97] = "DeviceStartup", [0x98] = "ProcessDataOutputOperate", [0x99] = "DeviceOperate",
	[0x9a] = "DevicePreoperate",
}
local services = {
	[0x1] = "write request", [0x2] = "write request", [0x3] = "write request",
	[0x4] = "write response (-)", [0x5] = "write response (+)",
	[0x9] = "read request", [0xa] = "read request", [0xb] = "read request",
	[0xc] = "read response (-)", [0xd] = "read response (+)",
}
local event_modes = { "single shot", "disappears", "appears" }
local event_types = { "notification", "warning", "error" }

local f = {
	kind = ProtoField.uint8("iolink.kind", "Kind", base.DEC, kinds),
	port = ProtoField.uint16("iolink.port", "Port"),
	time = ProtoField.uint64("iolink.time_ns", "Monotonic time (ns)"),
	duration = ProtoField.uint32("iolink.duration_ns", "Duration (ns)"),
	com = ProtoField.uint8("iolink.com", "Rate", base.DEC, { "COM1", "COM2", "COM3" }),
	outcome = ProtoField.uint8("iolink.outcome", "Outcome", base.DEC, outcomes),
	message = ProtoField.bytes("iolink.message", "Master message"),
	reply = ProtoField.bytes("iolink.reply", "Device reply"),
	read = ProtoField.bool("iolink.read", "Access", 8, { "read", "write" }, 0x80),
	channel = ProtoField.uint8("iolink.channel", "Channel", base.DEC, channels, 0x60),
	address = ProtoField.uint8("iolink.address", "Address", base.DEC, nil, 0x1f),
	type = ProtoField.uint8("iolink.type", "M-sequence type", base.DEC, nil, 0xc0),
	checksum = ProtoField.uint8("iolink.checksum", "Checksum", base.HEX, nil, 0x3f),
	od = ProtoField.bytes("iolink.od", "On-request data"),
	command = ProtoField.uint8("iolink.command", "MasterCommand", base.HEX, commands),
	pd_out = ProtoField.bytes("iolink.pd_out", "Output process data"),
	pd_in = ProtoField.bytes("iolink.pd_in", "Input process data"),
	event_flag = ProtoField.bool("iolink.event_flag", "Event flag", 8, nil, 0x80),
	pd_invalid = ProtoField.bool("iolink.pd_invalid", "Process data invalid", 8, nil, 0x40),
	isdu = ProtoField.bytes("iolink.isdu", "ISDU"),
	service = ProtoField.uint8("iolink.isdu.service", "Service", base.HEX, services, 0xf0),
	index = ProtoField.uint16("iolink.isdu.index", "Index"),
	subindex = ProtoField.uint8("iolink.isdu.subindex", "Subindex"),
	data = ProtoField.bytes("iolink.isdu.data", "Data"),
	error_type = ProtoField.uint16("iolink.isdu.error_type", "ErrorType", base.HEX),
	request = ProtoField.framenum("iolink.isdu.request", "Request in"),
	failure = ProtoField.string("iolink.isdu.failure", "ISDU failure"),
	status = ProtoField.uint8("iolink.event.status", "Event status", base.HEX),
	qualifier = ProtoField.uint8("iolink.event.qualifier", "EventQualifier", base.HEX),
	code = ProtoField.uint16("iolink.event.code", "EventCode", base.HEX),
	burst = ProtoField.bool("iolink.burst", "Burst by the transceiver"),
	generation = ProtoField.uint32("iolink.generation", "Generation"),
	state = ProtoField.uint8("iolink.state", "State", base.DEC, states),
	reason = ProtoField.uint8("iolink.reason", "Reason"),
	step = ProtoField.uint8("iolink.step", "Step"),
	lost = ProtoField.uint32("iolink.lost", "Lost records"),
}
proto.fields = f

local malformed = ProtoExpert.new("iolink.malformed", "Malformed record",
	expert.group.MALFORMED, expert.severity.ERROR)
local failed = ProtoExpert.new("iolink.failed", "Failed", expert.group.SEQUENCE,
	expert.severity.WARN)
proto.experts = { malformed, failed }

-- Packets come in order only in the first pass, so what each one completes is kept by its number.
local links, completed

function proto.init()
	links, completed = {}, {}
end

local function xor_of(bytes, len)
	local sum = 0
	for i = 0, len - 1 do
		sum = bit.bxor(sum, bytes:get_index(i))
	end
	return sum
end

local function parity(value, mask)
	local odd = 0
	value = bit.band(value, mask)
	for i = 0, 7 do
		odd = bit.bxor(odd, bit.band(bit.rshift(value, i), 1))
	end
	return odd
end

-- A.1.6
local function reply_is_intact(reply)
	local given = bit.band(reply:get_index(reply:len() - 1), 0x3f)
	local sum = bit.bxor(0x52, xor_of(reply, reply:len()), given)
	local folded = 0
	for _, mask in ipairs({ 0xaa, 0x55, 0xc0, 0x30, 0x0c, 0x03 }) do
		folded = 2 * folded + parity(sum, mask)
	end
	return folded == given
end

local function end_transfer(link, failure)
	link.phase, link.request = nil, nil
	return { failure = failure }
end

local function finish_pdu(link, head, len, number)
	local octets = link.octets
	local pdu = { hex = octets:subset(0, len):tohex(), head = head }
	local code = bit.band(bit.rshift(octets:get_index(0), 4), 7)

	if xor_of(octets, len) ~= 0 then
		return end_transfer(link, "checksum")
	end
	if link.phase == "response" then
		if code ~= 5 and (code ~= 4 or len - head ~= 3) then
			return end_transfer(link, "service")
		end
		pdu.request = link.request
		end_transfer(link)
		return pdu
	end
	if code < 1 or code > 3 or len - head - 1 < code then
		return end_transfer(link, "service")
	end

	pdu.index = octets:get_index(head)
	if code == 3 then
		pdu.index = 256 * pdu.index + octets:get_index(head + 1)
	end
	pdu.subindex = code > 1 and octets:get_index(head + code - 1) or 0
	pdu.address_len, pdu.number = code, number
	link.phase, link.request = "awaiting", pdu
	return pdu
end

local function add_segment(link, flow, od, number)
	link.octets:append(od)
	link.flow = flow

	local head, len = 1, bit.band(link.octets:get_index(0), 0x0f)
	if len == 1 then
		if link.octets:len() < 2 then
			return nil
		end
		head, len = 2, link.octets:get_index(1)
	end
	if len <= head or len > ISDU_MAX then
		return end_transfer(link, "length")
	end
	return link.octets:len() >= len and finish_pdu(link, head, len, number) or nil
end

local function follow_isdu(link, read, flow, od, number)
	local phase = read and "response" or "request"

	if flow == FLOW_START then
		if read and od:get_index(0) == 0 then
			return link.phase and end_transfer(link, "no-service")
		elseif read and od:get_index(0) == 1 then
			return nil -- busy
		end
		link.phase, link.octets = phase, ByteArray.new()
		link.request = read and link.request or nil
		return add_segment(link, flow, od, number)
	elseif flow == FLOW_ABORT then
		return link.phase and end_transfer(link, "aborted")
	elseif flow >= FLOW_START or flow == link.flow or link.phase ~= phase then
		return nil
	elseif flow ~= (link.flow + 1) % 16 then
		return end_transfer(link, "sequence")
	end
	return add_segment(link, flow, od, number)
end

local function follow_events(link, read, address, od)
	if not read or address == 0 then
		link.events = {}
	end
	if not read then
		return nil
	end

	local events = link.events
	events[address] = od:get_index(0)
	if address == 0 then
		return { status = events[0] }
	end

	local slot = math.floor((address - 1) / 3)
	local qualifier, high, low = events[3 * slot + 1], events[3 * slot + 2], events[3 * slot + 3]
	if slot >= EVENT_SLOTS or not (qualifier and high and low) then
		return nil
	end
	events[3 * slot + 1], events[3 * slot + 2], events[3 * slot + 3] = nil, nil, nil
	if events[0] and bit.band(bit.rshift(events[0], slot), 1) == 0 then
		return nil
	end
	return { qualifier = qualifier, code = 256 * high + low }
end

local function show_pdu(tree, pdu)
	local tvb = ByteArray.new(pdu.hex):tvb("Reassembled ISDU")
	local item = tree:add(f.isdu, tvb())
	local service = tvb(0, 1):bitfield(0, 4)
	local request = pdu.index and pdu or pdu.request
	local start = pdu.head + (pdu.address_len or 0)
	local text = "ISDU " .. services[service]

	item:add(f.service, tvb(0, 1))
	if request then
		item:add(f.index, request.index):set_generated()
		item:add(f.subindex, request.subindex):set_generated()
		text = string.format("%s %d.%d", text, request.index, request.subindex)
	end
	if pdu.request then
		item:add(f.request, pdu.request.number):set_generated()
	end
	if service % 8 == 4 then
		item:add(f.error_type, tvb(start, 2))
		text = string.format("%s error 0x%04x", text, tvb(start, 2):uint())
	elseif start < tvb:len() - 1 then
		item:add(f.data, tvb(start, tvb:len() - 1 - start))
	end
	return text
end

-- Returns a text for the info column, or nil.
local function show_completed(tree, what)
	if what.hex then
		return show_pdu(tree, what)
	elseif what.failure then
		tree:add(f.failure, what.failure):add_proto_expert_info(failed, "ISDU failed")
		return "ISDU failed: " .. what.failure
	elseif what.status then
		tree:add(f.status, what.status):set_generated()
		return nil
	end
	tree:add(f.qualifier, what.qualifier):set_generated()
	tree:add(f.code, what.code):set_generated()
	return string.format("event 0x%04x %s %s", what.code,
		event_types[bit.band(bit.rshift(what.qualifier, 4), 3)] or "reserved",
		event_modes[bit.rshift(what.qualifier, 6)] or "reserved")
end

local function add_octets(tree, field, range, start, len)
	if len > 0 then
		tree:add(field, range(start, len))
	end
end

local function show_message(tree, message, od_len)
	local item = tree:add(f.message, message)

	for _, field in ipairs({ f.read, f.channel, f.address }) do
		item:add(field, message(0, 1))
	end
	item:add(f.type, message(1, 1))
	item:add(f.checksum, message(1, 1))
	add_octets(item, f.pd_out, message, 2, message:len() - 2 - od_len)
	add_octets(item, f.od, message, message:len() - od_len, od_len)
	return item
end

local function show_reply(tree, reply, od_len)
	local item = tree:add(f.reply, reply)

	add_octets(item, f.od, reply, 0, od_len)
	add_octets(item, f.pd_in, reply, od_len, reply:len() - 1 - od_len)
	for _, field in ipairs({ f.event_flag, f.pd_invalid, f.checksum }) do
		item:add(field, reply(reply:len() - 1, 1))
	end
end

-- Returns the text for the info column, or nil if the record is malformed.
local function dissect_frame(body, pinfo, tree, link)
	local outcome, od_len = body(5, 1):uint(), body(6, 1):uint()
	local message_len, reply_len = body(7, 1):uint(), body(8, 1):uint()

	tree:add(f.duration, body(0, 4))
	tree:add(f.com, body(4, 1))
	tree:add(f.outcome, body(5, 1))
	if body:len() < FRAME_LEN + message_len + reply_len or message_len < 2 then
		return nil
	end

	local message = body(FRAME_LEN, message_len)
	local read = message:bitfield(0, 1) == 1
	local channel, address = message:bitfield(1, 2), message:bitfield(3, 5)
	local sent, received = read and 0 or od_len, read and od_len or 0
	if od_len == 0 or od_len > OD_MAX or message_len < 2 + sent or
		(outcome == REPLY and reply_len <= received) then
		return nil
	end

	local item = show_message(tree, message, sent)
	local name = channel == PAGE and page_names[address] or channel == ISDU and flows[address]
	local text = string.format("%s %s %s", read and "read" or "write", channels[channel],
		name or address)
	if channel == PAGE and address == 0 and not read then
		local command = message(message_len - od_len, 1)
		item:add(f.command, command)
		text = text .. " " .. (commands[command:uint()] or "reserved")
	end

	local reply = reply_len > 0 and body(FRAME_LEN + message_len, reply_len)
	if outcome ~= REPLY or not reply_is_intact(reply:bytes()) then
		local cause = outcome == REPLY and "checksum" or outcomes[outcome] or "unknown"
		if reply then
			tree:add(f.reply, reply)
		end
		tree:add_proto_expert_info(failed, "M-sequence failed: " .. cause)
		return text .. ", failed: " .. cause
	end

	show_reply(tree, reply, received)
	if link then
		local od = (read and reply(0, od_len) or message(message_len - od_len, od_len)):bytes()
		if channel == ISDU then
			completed[pinfo.number] = follow_isdu(link, read, address, od, pinfo.number)
		elseif channel == DIAGNOSIS then
			completed[pinfo.number] = follow_events(link, read, address, od)
		end
	end
	return text
end

local function end_link(link, number)
	if link then
		completed[number] = link.phase and end_transfer(link, "link-ended")
		link.events = {}
	end
end

local function dissect_body(kind, body, pinfo, tree, link)
	if kind == FRAME then
		return dissect_frame(body, pinfo, tree, link)
	elseif kind == WAKE_UP then
		tree:add(f.burst, body(0, 1))
		end_link(link, pinfo.number)
		return "wake-up"
	elseif kind == STATE then
		local state = body(4, 1):uint()
		tree:add(f.generation, body(0, 4))
		tree:add(f.state, body(4, 1))
		tree:add(f.reason, body(5, 1))
		tree:add(f.step, body(6, 1))
		if not linked_states[state] then
			end_link(link, pinfo.number)
		end
		return "state " .. (states[state] or "unknown")
	end
	tree:add(f.lost, body(0, 4)):add_proto_expert_info(failed, "Records were lost")
	if link then
		links = {}
	end
	return string.format("lost %d records", body(0, 4):uint())
end

function proto.dissector(tvb, pinfo, root)
	local tree = root:add(proto, tvb())

	pinfo.cols.protocol = "IO-Link"
	if tvb:len() <= HEAD_LEN or tvb(0, 1):uint() ~= VERSION then
		tree:add_proto_expert_info(malformed)
		return
	end

	local kind, port, body = tvb(1, 1):uint(), tvb(2, 2):uint(), tvb(HEAD_LEN)
	tree:add(f.kind, tvb(1, 1))
	if kind ~= LOST then
		tree:add(f.port, tvb(2, 2))
		pinfo.cols.src = "iolink" .. port
	end
	tree:add(f.time, tvb(4, 8))
	if not kinds[kind] then
		return
	end

	local link
	if not pinfo.visited then
		links[port] = links[port] or { events = {} }
		link = links[port]
	end
	local text = body:len() >= least_lens[kind] and dissect_body(kind, body, pinfo, tree, link)
	if not text then
		tree:add_proto_expert_info(malformed)
		return
	end
	local more = completed[pinfo.number] and show_completed(tree, completed[pinfo.number])
	pinfo.cols.info = more and text .. ", " .. more or text
end

DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER0, proto)
